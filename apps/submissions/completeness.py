"""Whether an instrument's budget lets its results into the drafts."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from uuid import UUID

from django.db.models import Q

from apps import __version__
from apps.comparisons import changes
from apps.comparisons.models import Comparison, Measurand, Series
from apps.metrology.artefact import snapshot as frozen
from apps.metrology.budget import why_incomplete
from apps.submissions import contents
from apps.submissions.models import BudgetCheck, Kind, Submission
from apps.submissions.models.submission import SubmissionQuerySet

# What is not stored, as after an upgrade or a change of the set-up, each process finds once.
_KNOWN: dict[str, str] = {}
_MOST_KNOWN = 5_000
BEAR_ON_GAPS = (Kind.RESULTS, Kind.BUDGET, Kind.INFLUENCES)


def budget_gaps(submissions: SubmissionQuerySet, *, store: bool = False) -> dict[UUID, str]:
    """What each instrument's budget lacks, by the instrument's id, in a fixed number of queries.

    Absent are those that lack nothing, that are withdrawn, or have neither results nor a budget.
    Pass only what the viewer may see: a gap is derived from hidden values.

    Finding a gap recomputes the budgets and places every result in a band. So whoever has just
    added submissions asks to `store` the answers.
    """
    required = submissions.current().filter(
        Q(comparison__budget_nmi_or_di_only=False) | Q(participant__nmi_or_di=True),
        comparison__require_budget=True,
    )
    bearing = required.filter(kind__in=[*BEAR_ON_GAPS, Kind.WITHDRAWAL]).order_by()
    light = ("instrument", "kind", "comparison__design", "comparison__required_influences")
    rows = list(bearing.select_related("comparison").only(*light))
    _fetch_contents(row for row in rows if row.kind == Kind.WITHDRAWAL)
    series, units, stored = _needed_for([row for row in rows if row.kind == Kind.BUDGET])
    cases = list(_cases(rows, series, units))
    known = {case.key: stored.get(case.key, _KNOWN.get(case.key)) for case in cases}
    unknown = [case for case in cases if known[case.key] is None]
    _fetch_contents(row for case in unknown if case.budget for row in case.versions if row)
    known |= {case.key: _remember(case.key, case.gap()) for case in unknown}
    if store:
        new = [
            BudgetCheck(instrument_id=case.instrument, key=case.key, gap=known[case.key] or "")
            for case in cases
            if case.budget and case.key not in stored
        ]
        BudgetCheck.objects.bulk_create(
            new, update_conflicts=True, unique_fields=["instrument"], update_fields=["key", "gap"]
        )
    return {case.instrument: gap for case in cases if (gap := known[case.key])}


@dataclass
class _Case:
    """All that one instrument's gap follows from."""

    instrument: UUID
    comparison: Comparison
    budget: Submission | None
    answers: Submission | None
    results: Submission | None
    series: tuple[frozen.Series, ...]
    point_unit: str

    def __post_init__(self) -> None:
        self.versions = (self.budget, self.answers, self.results)
        ids, design = [each and each.pk for each in self.versions], self.comparison.design
        about = (self.comparison.influences, self.series, self.point_unit)
        self.key = contents.digest((__version__, design, ids, *about))

    def gap(self) -> str:
        budgets = contents.budgets_in(self.budget)
        if self.budget and not budgets:
            return "The budget is only a document, which the pilot has not accepted."
        return why_incomplete(
            self.comparison.design,
            budgets,
            self.comparison.influences,
            results=contents.decode(self.results, frozen.Result) if budgets else (),
            series=self.series,
            point_unit=self.point_unit,
            answers=contents.answers_in(self.answers) if budgets else None,
        )


def _cases(
    rows: Sequence[Submission], series: dict[UUID, list[frozen.Series]], units: dict[UUID, str]
) -> Iterator[_Case]:
    current = {(row.instrument_id, row.kind): row for row in rows}
    comparisons = {row.instrument_id: row.comparison for row in rows if row.kind != Kind.WITHDRAWAL}
    withdrawn, accepted = contents.withdrawn(rows), contents.acceptances(rows)
    for instrument, comparison in comparisons.items():
        budget = current.get((instrument, Kind.BUDGET))
        if instrument in withdrawn or (budget and accepted.get(budget.pk)):
            continue
        own_series = tuple(series[comparison.pk])
        # Only where there are series must a budget cover particular results.
        results = current.get((instrument, Kind.RESULTS)) if own_series else None
        answers, unit = current.get((instrument, Kind.INFLUENCES)), units.get(comparison.pk, "")
        yield _Case(instrument, comparison, budget, answers, results, own_series, unit)


def _fetch_contents(rows: Iterable[Submission]) -> None:
    """In one query. Most are never needed, and together they may be megabytes."""
    if by_id := {row.pk: row for row in rows}:
        for pk, content in Submission.objects.filter(pk__in=by_id).values_list("pk", "content"):
            by_id[pk].content = content


def _remember(key: str, gap: str) -> str:
    if len(_KNOWN) >= _MOST_KNOWN:
        _KNOWN.clear()
    _KNOWN[key] = gap
    return gap


def _needed_for(
    budgets: Sequence[Submission],
) -> tuple[dict[UUID, list[frozen.Series]], dict[UUID, str], dict[str, str]]:
    """Their comparisons' series and units of points, and the stored gaps by their keys."""
    series: dict[UUID, list[frozen.Series]] = defaultdict(list)
    if not budgets:
        return series, {}, {}
    ids = {each.comparison_id for each in budgets}
    for row in Series.objects.filter(comparison__in=ids):
        values = changes.values_of(row, fields(frozen.Series))
        series[row.comparison_id].append(frozen.Series(**values))
    units = Measurand.objects.filter(comparison__in=ids).values_list("comparison", "point_unit")
    checks = BudgetCheck.objects.filter(instrument__in=[each.instrument_id for each in budgets])
    return series, dict(units), dict(checks.values_list("key", "gap"))
