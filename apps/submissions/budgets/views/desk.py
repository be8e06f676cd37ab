from uuid import UUID

from django.http import HttpRequest

from apps.comparisons.viewer import Viewer, WrongStage
from apps.submissions.budgets.designs import design_of
from apps.submissions.models import Kind
from apps.submissions.occasions import Terms, terms_for
from apps.submissions.views.frame import own_instrument


class Desk:
    """A participant at work on the budget of one of its own instruments."""

    def __init__(self, request: HttpRequest, viewer: Viewer, instrument_id: UUID) -> None:
        self.request, self.viewer = request, viewer
        self.instrument = own_instrument(viewer, instrument_id)
        self.design = design_of(viewer.comparison)
        # A draft that is under way stays on the page when submissions close.
        self.terms: Terms | None = None
        self.closed: WrongStage | None = None
        try:
            self.terms = terms_for(viewer, self.instrument, Kind.BUDGET)
        except WrongStage as refusal:
            self.closed = refusal

    def require_open(self) -> None:
        if self.closed:
            raise self.closed

    @property
    def context(self) -> dict[str, object]:
        return {
            "instrument": self.instrument,
            "design": self.design,
            "terms": self.terms,
            **self.design.scope_choices(self.viewer),
        }
