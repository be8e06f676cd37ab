"""What a version changes in the one before it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from decimal import Decimal
from typing import Any

from msgspec import Raw

from apps.metrology.artefact.snapshot import Result
from apps.submissions import contents
from apps.submissions.designs import annexes_of
from apps.submissions.models import Kind, Submission
from apps.submissions.results import results_in

Figures = dict[tuple[str, str], str]


@dataclass(frozen=True)
class Difference:
    place: str
    quantity: str
    before: str
    after: str


def differences(submission: Submission) -> list[Difference]:
    """Against the version that was in effect. For whoever may see the history, or must agree."""
    earlier = Submission.objects.in_effect().filter(
        instrument=submission.instrument_id, kind=submission.kind, version__lt=submission.version
    )
    replaced, annexes = earlier.first(), annexes_of(submission.comparison)
    if replaced and submission.kind == Kind.RESULTS and annexes.row_type is Result:
        stored = (contents.decode(each, Raw) for each in (replaced, submission))
        return _between(*map(annexes.figures, contents.unshared_results(*stored)))
    return _between(_figures(replaced) if replaced else {}, _figures(submission))


def differences_from(current: Submission, rows: Sequence[Any]) -> list[Difference]:
    """What these results would change, were they submitted."""
    return _between(_figures(current), annexes_of(current.comparison).figures(rows))


def _between(before: Figures, after: Figures) -> list[Difference]:
    return [
        Difference(*key, before.get(key, ""), after.get(key, ""))
        for key in after | before
        if before.get(key, "") != after.get(key, "")
    ]


def _figures(submission: Submission) -> Figures:
    annexes = annexes_of(submission.comparison)
    if submission.kind == Kind.RESULTS:
        return annexes.figures(results_in(submission))
    if submission.kind == Kind.ANNEX_A:
        return {("Annex A", label): text for label, text in labelled_answers(submission)}
    if submission.kind == Kind.INFLUENCES:
        return {(name, "row"): row for name, row in contents.answers_in(submission).items()}
    return dict(_budget_figures(submission)) if submission.kind == Kind.BUDGET else {}


def labelled_answers(annex_a: Submission) -> list[tuple[str, str]]:
    """Every field in the form's order, then whatever else an imported folder said."""
    answers = contents.answers_in(annex_a)
    labels = {field.key: field.label for field in annexes_of(annex_a.comparison).annex_a_fields}
    return [(labels.get(key, key), answers.get(key, "")) for key in labels | answers]


def _budget_figures(submission: Submission) -> Iterator[tuple[tuple[str, str], str]]:
    seen: Counter[str] = Counter()
    for budget in contents.budgets_in(submission):
        parts = [("totals", {**asdict(budget.stated), "unit": budget.unit, "role": budget.role})]
        parts += [("band", asdict(budget.band))] if budget.band else []
        parts += [(row.name, asdict(row)) for row in budget.rows]
        parts += [(f"{c.first} with {c.second}", {"r": c.r}) for c in budget.correlations]
        for name, values in parts:
            seen[place := f"{budget.name}: {name}"] += 1
            place += f" ({seen[place]})" if seen[place] > 1 else ""
            for key, value in values.items():
                if value is not None:
                    text = f"{value:g}" if isinstance(value, Decimal) else str(value)
                    yield (place, key.replace("_", " ")), text
