"""Whether an instrument's budget lets its results into the drafts."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import fields
from uuid import UUID

from apps.comparisons import changes
from apps.comparisons.models import Measurand, Series
from apps.metrology.artefact import snapshot as frozen
from apps.metrology.budget import why_incomplete
from apps.submissions import contents
from apps.submissions.models import Kind
from apps.submissions.models.submission import SubmissionQuerySet


def budget_gaps(submissions: SubmissionQuerySet) -> dict[UUID, str]:
    """What each instrument's budget lacks, by the instrument's id, in a fixed number of queries.

    Absent are those that lack nothing, that are withdrawn, or have neither results nor a budget.
    Pass only what the viewer may see: a gap is derived from hidden values.
    """
    required = submissions.current().filter(comparison__require_budget=True)
    rows = list(
        required.filter(kind__in=[Kind.RESULTS, Kind.BUDGET, Kind.WITHDRAWAL])
        .select_related("comparison")
        .prefetch_related("acceptances")
    )
    current = {(row.instrument_id, row.kind): row for row in rows}
    comparisons = {row.instrument_id: row.comparison for row in rows if row.kind != Kind.WITHDRAWAL}
    series, units = _measurands({row.comparison_id for row in rows})
    withdrawn, gaps = contents.withdrawn(rows), {}
    for instrument, comparison in comparisons.items():
        budget = current.get((instrument, Kind.BUDGET))
        if instrument in withdrawn or contents.acceptance_of(budget):
            continue
        budgets = contents.budgets_in(budget)
        # Only where there are series must a budget cover particular results.
        covered = budgets and series[comparison.pk] and current.get((instrument, Kind.RESULTS))
        gap = why_incomplete(
            comparison.design,
            budgets,
            comparison.influences,
            results=contents.decode(covered or None, frozen.Result),
            series=series[comparison.pk],
            point_unit=units.get(comparison.pk, ""),
        )
        if budget and not budgets:
            gap = "The budget is only a document, which the pilot has not accepted."
        if gap:
            gaps[instrument] = gap
    return gaps


def _measurands(ids: Iterable[UUID]) -> tuple[dict[UUID, list[frozen.Series]], dict[UUID, str]]:
    series = defaultdict(list)
    for row in Series.objects.filter(comparison__in=ids):
        values = changes.values_of(row, fields(frozen.Series))
        series[row.comparison_id].append(frozen.Series(**values))
    units = Measurand.objects.filter(comparison__in=ids).values_list("comparison", "point_unit")
    return series, dict(units)
