"""Saying which row answers a required influence quantity."""

from collections.abc import Mapping, Sequence
from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpRequest, HttpResponse

from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.metrology.budget.influences import addressed_rows, missing_influences
from apps.pages.forms import bound, form_page
from apps.submissions import contents, versions
from apps.submissions.budgets.answers import current_answers, submit_answers
from apps.submissions.forms import ReasonForm
from apps.submissions.models import Kind
from apps.submissions.occasions import terms_for
from apps.submissions.views.frame import own_instrument, received


class AnswersForm(ReasonForm):
    """`quantities` are by their fields' names."""

    def __init__(
        self, *, quantities: Mapping[str, str], rows: Sequence[str], **options: Any
    ) -> None:
        self.quantities, self.rows = quantities, rows
        super().__init__(**options)

    def add_fields(self) -> None:
        choices = [("", "No row does"), *((row, row) for row in self.rows)]
        for key, quantity in self.quantities.items():
            self.fields[key] = forms.ChoiceField(label=quantity, choices=choices, required=False)


@page(Action.SEE_OWN_SUBMISSIONS)
def answer(request: HttpRequest, viewer: Viewer, instrument_id: UUID) -> HttpResponse:
    instrument = own_instrument(viewer, instrument_id)
    terms = terms_for(viewer, instrument, Kind.INFLUENCES)
    budgets = contents.budgets_in(versions.current(viewer, instrument, Kind.BUDGET))
    required = viewer.comparison.influences
    missing = missing_influences(budgets, required) if budgets else ()
    quantities = {f"quantity-{n}": name for n, name in enumerate(required, 1) if name in missing}
    said = current_answers(viewer, instrument)
    initial = {key: said.get(name, "") for key, name in quantities.items()}

    def save(data: dict[str, Any]) -> str:
        answers = {name: data[key] for key, name in quantities.items()}
        made = submit_answers(viewer, instrument, answers, reason=data.get("reason", ""))
        return received(request, viewer, made)

    intro = (
        "No row of your budgets is named like these required influence quantities. Where one "
        "covers a quantity under other words, choose it. The pilot sees your choice, and the "
        "report prints it. For the others, add a row to the budget."
    )
    rows = addressed_rows(budgets)
    return form_page(
        request,
        bound(AnswersForm, request, terms=terms, quantities=quantities, rows=rows, initial=initial),
        save,
        title=f"Influence quantities of {instrument}",
        intro=intro if quantities else "There is nothing to answer: no submitted budget lacks one.",
        button=terms.button,
        back=viewer.url("submissions:budget", instrument.pk),
        template="submissions/form.html",
    )
