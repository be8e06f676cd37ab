"""The public index: published comparisons, and degrees of equivalence across them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

from django.core.paginator import Paginator
from django.db.models import F, OuterRef, QuerySet, Subquery
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from apps.metrology.rounding import format_number, format_pair, round_pair
from apps.pages.routes import Site, site_page
from apps.reports import published
from apps.reports.contents.wording import per, quantity
from apps.reports.document.figure import ACCENT, LINE, MUTED
from apps.reports.models import PUBLIC, PublishedResult, ReportVersion
from apps.reports.published import Degree

_PER_PAGE = 30


@site_page(Site.PUBLIC)
def index(request: HttpRequest) -> HttpResponse:
    public = ReportVersion.objects.releases().filter(kind__in=PUBLIC)
    newest = public.filter(comparison=OuterRef("comparison")).values("pk")[:1]
    reports = public.filter(pk=Subquery(newest)).select_related("comparison").defer("plan")
    results = PublishedResult.objects.all()
    instruments = results.exclude(instrument=F("institute"))
    context = {
        "page": Paginator(reports.order_by("-created_at"), 50).get_page(request.GET.get("page")),
        "institutes": _names(results, "institute"),
        "instruments": _names(instruments, "instrument"),
    }
    return render(request, "reports/index.html", context)


def _names(results: QuerySet[PublishedResult], field: str) -> list[str]:
    return sorted(results.values_list(field, flat=True).distinct(), key=_naturally)


def _naturally(name: str) -> str:
    """AG-2 comes before AG-10."""
    return re.sub(r"\d+", lambda number: number[0].zfill(9), name.casefold())


@dataclass(frozen=True)
class _Row:
    degree: Degree
    where: str
    d: str
    U: str


def _rows(degrees: Sequence[Degree]) -> list[_Row]:
    return [
        _Row(
            one,
            "" if one.point is None else quantity(one.point, one.point_unit),
            *map(format_number, round_pair(one.d, one.U)),
        )
        for one in degrees
    ]


def _places(rows: Sequence[_Row]) -> int:
    return max((len(row.U.partition(".")[2]) for row in rows), default=0)


@site_page(Site.PUBLIC)
def history(request: HttpRequest) -> HttpResponse:
    """One instrument's or institute's results, and every point of the one that is opened."""
    field = "instrument" if "instrument" in request.GET else "institute"
    name = request.GET.get(field, "").replace("\0", "")
    results = (
        PublishedResult.objects.filter(**{f"{field}__iexact": name})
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
        context["figure"] = _figure([escape(label) for label in labels], [r for _, r in single])
    if opened:
        degrees = published.degrees_of(opened)
        keys = list(dict.fromkeys(degree.series for degree in degrees))
        key = next((key for key in keys if key == request.GET.get("series")), keys[0])
        rows = _rows([degree for degree in degrees if degree.series == key])
        points = [float(row.degree.point or 0) for row in rows]
        context |= {
            "keys": keys,
            "key": key,
            "rows": rows,
            "row_places": _places(rows),
            "unit": per(rows[0].degree.unit),
            "series_figure": _figure(points, rows, rows[0].degree.point_unit),
        }
    return render(request, "reports/history.html", context)


def _figure(x: Sequence[Any], rows: Sequence[_Row], x_title: str = "") -> dict[str, object]:
    degrees = [row.degree for row in rows]
    axis = "category" if isinstance(x[0], str) else "linear"
    if axis == "linear" and min(x) > 0 and max(x) >= 100 * min(x):
        axis = "log"
    trace = {
        "x": x,
        "y": [one.d for one in degrees],
        "error_y": {"array": [one.U for one in degrees], "color": ACCENT, "thickness": 1},
        "text": [escape(f"{format_pair(one.d, one.U)} {one.unit}") for one in degrees],
        "hovertemplate": "%{x}: %{text}<extra></extra>",
        "mode": "markers",
        "marker": {
            "color": ACCENT,
            "size": 8,
            "symbol": ["circle" if one.in_reference else "circle-open" for one in degrees],
        },
    }
    layout = {
        "margin": {"t": 20, "r": 10},
        "xaxis": {"type": axis, "title": {"text": escape(x_title)}, "automargin": True},
        "yaxis": {
            "title": {"text": f"<i>d</i>{escape(per(degrees[0].unit))}"},
            "rangemode": "tozero",
            "gridcolor": LINE,
            "zerolinecolor": MUTED,
            "exponentformat": "power",
            "automargin": True,
        },
    }
    return {"data": [trace], "layout": layout}
