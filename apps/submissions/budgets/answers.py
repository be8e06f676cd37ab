"""A participant's word on which row of its budgets answers a required influence quantity."""

from collections.abc import Mapping

from apps.comparisons.models import Instrument
from apps.comparisons.viewer import Viewer
from apps.formats.problems import quote
from apps.metrology.budget.influences import addressed_rows
from apps.metrology.checks import refuse
from apps.metrology.errors import InputError
from apps.submissions import contents, versions
from apps.submissions.models import Kind, Submission
from apps.submissions.versions import Delivery


def current_answers(viewer: Viewer, instrument: Instrument) -> dict[str, str]:
    """They hold for later versions of the budget too, while it has a row of that name."""
    return contents.answers_in(versions.current(viewer, instrument, Kind.INFLUENCES))


def submit_answers(
    viewer: Viewer, instrument: Instrument, answers: Mapping[str, str], *, reason: str = ""
) -> Submission:
    """`answers` gives a row's name for each quantity, and replaces all earlier answers."""
    with versions.submitting(viewer, instrument, Kind.INFLUENCES) as (viewer, instrument):
        budget = versions.current(viewer, instrument, Kind.BUDGET)
        if not (rows := addressed_rows(contents.budgets_in(budget))):
            raise InputError("Submit a budget with figures first.")
        required = viewer.comparison.influences
        refuse(
            f"{quote(quantity)} is not a required influence quantity."
            if quantity not in required
            else f"Your budgets have no row {quote(row)} with a figure or a mark. Choose another "
            "row."
            for quantity, row in answers.items()
            if quantity not in required or (row and row not in rows)
        )
        content = {quantity: answers[quantity] for quantity in required if answers.get(quantity)}
        if not content and not current_answers(viewer, instrument):
            raise InputError("Choose a row for at least one quantity.")
        delivery = Delivery(Kind.INFLUENCES, content)
        return versions.submit(viewer, instrument, delivery, reason=reason)
