"""The public index: published comparisons, and degrees of equivalence across them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Exists, F, OuterRef, QuerySet, Subquery
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from apps.formats.problems import shorten
from apps.metrology.result import DegreeOfEquivalence, Deviation
from apps.metrology.rounding import format_number
from apps.pages.routes import Site, site_page
from apps.presentation.equivalence import rounded
from apps.presentation.graphs.equivalence import placed_graph
from apps.presentation.plotly import plotly_figure
from apps.reports import published
from apps.reports.contents.equivalence import spans_decades
from apps.reports.contents.wording import per, quantity
from apps.reports.models import PublishedResult, ReportVersion
from apps.reports.published import Degree

_PER_PAGE = 30


@site_page(Site.PUBLIC)
def index(request: HttpRequest) -> HttpResponse:
    public = ReportVersion.objects.public()
    newest = public.filter(comparison=OuterRef("comparison")).values("pk")[:1]
    reports = public.filter(pk=Subquery(newest)).select_related("comparison").defer("plan")
    reports = reports.with_added_doi().annotate(is_corrected=_is_corrected())
    results = PublishedResult.objects.current()
    instruments = results.exclude(instrument=F("institute"))
    context = {
        "page": Paginator(reports.order_by("-created_at"), 50).get_page(request.GET.get("page")),
        "institutes": _names(results, "institute"),
        "instruments": _names(instruments, "instrument"),
    }
    return render(request, "reports/index.html", context)


def _is_corrected() -> Exists:
    return Exists(ReportVersion.objects.corrigenda().filter(comparison=OuterRef("comparison")))


def _names(results: QuerySet[PublishedResult], field: str) -> list[str]:
    return sorted(results.values_list(field, flat=True).distinct(), key=published.naturally)


@dataclass(frozen=True)
class _Row:
    degree: Degree
    where: str
    d: str
    U: str
    # The same in percent or ppm.
    relative: Sequence[str]


def _rows(degrees: Sequence[Degree]) -> list[_Row]:
    return [
        _Row(
            one,
            _where(one),
            *_rounded(one, one.places),
            _rounded(one.relative, one.relative_places) if one.relative else (),
        )
        for one in degrees
    ]


def _rounded(deviation: Deviation, places: int | None) -> tuple[str, str]:
    d, U = map(format_number, rounded(deviation.d, deviation.U, places))
    return d, U


def _where(one: Degree) -> str:
    if isinstance(one.point, Decimal):
        return quantity(one.point, one.point_unit)
    return one.point or one.series


def _places(rows: Sequence[_Row]) -> int:
    return max((len(row.U.partition(".")[2]) for row in rows), default=0)


@site_page(Site.PUBLIC)
def history(request: HttpRequest) -> HttpResponse:
    """One instrument's or institute's results, and every point of the one that is opened."""
    field = "instrument" if "instrument" in request.GET else "institute"
    name = request.GET.get(field, "").replace("\0", "")
    results = (
        PublishedResult.objects.current()
        .filter(**{f"{field}__iexact": name})
        .annotate(is_corrected=_is_corrected())
        .select_related("comparison")
        .order_by("created_at", "instrument")
    )
    page = Paginator(results, _PER_PAGE).get_page(request.GET.get("page"))
    if not name:
        return redirect("reports:index")
    if not page.object_list:
        raise Http404
    single = [(r, _rows(published.degrees_of(r))[0]) for r in page if r.count == 1]
    several = [result for result in page if result.count > 1]
    asked = (r for r in several if r.comparison.slug == request.GET.get("comparison"))
    opened = next(asked, several[-1] if several else None)
    context: dict[str, Any] = {
        "name": name,
        "page": page,
        "single": single,
        "places": _places([row for _, row in single]),
        "several": several,
        "opened": opened,
    }
    if len(single) > 1 and len({row.degree.unit for _, row in single}) == 1:
        labels = [
            f"{r.comparison}{' (simulated)' * r.comparison.simulated}, {r.instrument}"
            for r, _ in single
        ]
        context["figure"] = _figure(labels, [row.degree for _, row in single])
    if opened:
        context |= _opened(published.degrees_of(opened), request.GET.get("series", ""))
    return render(request, "reports/history.html", context)


def _opened(degrees: Sequence[Degree], asked: str) -> dict[str, Any]:
    """The points of one series; or those series with one value that have one unit."""
    groups: dict[object, list[Degree]] = {}
    for one in degrees:
        like = (one.unit, one.relative_unit) if one.point is None else one.series
        groups.setdefault(like, []).append(one)
    shown = next((g for g in groups.values() if g[0].series == asked), next(iter(groups.values())))
    rows, first = _rows(shown), shown[0]
    numbers = [one.point for one in shown if isinstance(one.point, Decimal)]
    scale = numbers if len(numbers) == len(shown) else ()
    return {
        "keys": [
            (group[0].series, shorten(", ".join(dict.fromkeys(one.series for one in group))))
            for group in groups.values()
        ],
        "key": first.series,
        "rows": rows,
        "row_heading": "Series" if first.point is None else "Point",
        "row_places": _places(rows),
        "unit": per(first.unit),
        "relative_unit": next((one.relative_unit for one in shown if one.relative), ""),
        "linked_to": next((one.linked_to for one in shown if one.linked_to), ""),
        "series_figure": _figure([row.where for row in rows], shown, scale),
    }


def _figure(
    names: Sequence[str], degrees: Sequence[Degree], scale: Sequence[Decimal] = ()
) -> dict[str, Any]:
    """By name, or along the `scale` of their points; relative, if all are in one such unit."""
    first = degrees[0]
    relative = all(one.relative and one.relative_unit == first.relative_unit for one in degrees)
    placed = []
    for n, (name, one) in enumerate(zip(names, degrees, strict=True)):
        drawn = one.relative if relative and one.relative else one
        degree = DegreeOfEquivalence(
            participant=name, d=drawn.d, U=drawn.U, in_reference=one.in_reference
        )
        placed.append((float(scale[n] if scale else n), name, degree))
    graph = placed_graph(
        placed,
        () if scale else names,
        first.relative_unit if relative else first.unit,
        x_title=first.point_unit if scale else "",
        places=[one.relative_places if relative else one.places for one in degrees],
    )
    return plotly_figure(replace(graph, log_x=bool(scale) and spans_decades(scale)))
