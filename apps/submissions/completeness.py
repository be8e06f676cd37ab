"""Whether an instrument's budget lets its results into the drafts."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import fields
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
    rows = list(
        required.filter(kind__in=[*BEAR_ON_GAPS, Kind.WITHDRAWAL]).select_related("comparison")
    )
    current = {(row.instrument_id, row.kind): row for row in rows}
    comparisons = {row.instrument_id: row.comparison for row in rows if row.kind != Kind.WITHDRAWAL}
    series, units = _measurands({row.comparison_id for row in rows})
    withdrawn, accepted, gaps = contents.withdrawn(rows), contents.acceptances(required), {}
    checks = BudgetCheck.objects.filter(instrument__in=required.values("instrument"))
    stored, new = dict(checks.values_list("key", "gap")), []
    for instrument, comparison in comparisons.items():
        budget = current.get((instrument, Kind.BUDGET))
        if instrument in withdrawn or (budget and accepted.get(budget.pk)):
            continue
        own_series = tuple(series[comparison.pk])
        # Only where there are series must a budget cover particular results.
        results = current.get((instrument, Kind.RESULTS)) if own_series else None
        answers, unit = current.get((instrument, Kind.INFLUENCES)), units.get(comparison.pk, "")
        versions = [each and each.pk for each in (budget, answers, results)]
        about = (__version__, comparison.design, versions, comparison.influences, own_series, unit)
        key = contents.digest(about)
        if (gap := stored.get(key, _KNOWN.get(key))) is None:
            gap = _remember(key, _gap(comparison, budget, answers, results, own_series, unit))
        if budget and key not in stored:
            new.append(BudgetCheck(instrument_id=instrument, key=key, gap=gap))
        if gap:
            gaps[instrument] = gap
    if store:
        BudgetCheck.objects.bulk_create(
            new, update_conflicts=True, unique_fields=["instrument"], update_fields=["key", "gap"]
        )
    return gaps


def _remember(key: str, gap: str) -> str:
    if len(_KNOWN) >= _MOST_KNOWN:
        _KNOWN.clear()
    _KNOWN[key] = gap
    return gap


def _gap(
    comparison: Comparison,
    budget: Submission | None,
    answers: Submission | None,
    results: Submission | None,
    series: tuple[frozen.Series, ...],
    point_unit: str,
) -> str:
    budgets = contents.budgets_in(budget)
    if budget and not budgets:
        return "The budget is only a document, which the pilot has not accepted."
    return why_incomplete(
        comparison.design,
        budgets,
        comparison.influences,
        results=contents.decode(results, frozen.Result) if budgets else (),
        series=series,
        point_unit=point_unit,
        answers=contents.answers_in(answers),
    )


def _measurands(ids: Iterable[UUID]) -> tuple[dict[UUID, list[frozen.Series]], dict[UUID, str]]:
    series = defaultdict(list)
    for row in Series.objects.filter(comparison__in=ids):
        values = changes.values_of(row, fields(frozen.Series))
        series[row.comparison_id].append(frozen.Series(**values))
    units = Measurand.objects.filter(comparison__in=ids).values_list("comparison", "point_unit")
    return series, dict(units)
