"""Degrees of equivalence of each series. Where there is a link, the linked ones come first."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import partial

from apps.metrology.artefact import headline
from apps.metrology.artefact.coverage import equivalence_coverage
from apps.metrology.artefact.methods import method_of
from apps.metrology.artefact.relative import Scale, scale_for
from apps.metrology.artefact.result import ArtefactResult, LaboratoryResult, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.rounding import round_significant
from apps.presentation.equivalence import rounded
from apps.reports.contents.artefact.digits import degree_places, reference_places
from apps.reports.contents.artefact.graphs import is_assigned, overview, point_graphs
from apps.reports.contents.artefact.panels import Panel, by_panel, has_points
from apps.reports.contents.artefact.results import Points, coverage, is_bilateral, reference_cells
from apps.reports.contents.artefact.setting import earlier_name
from apps.reports.contents.artefact.tables import D_AND_U, SHADED, by_laboratory, laboratory_tables
from apps.reports.contents.design import Blocks, Body
from apps.reports.contents.equivalence import KEY, MARKERS, deviation_cells
from apps.reports.contents.wording import guests
from apps.reports.document.anchors import anchor
from apps.reports.document.blocks import Block, Paragraph, paragraph
from apps.reports.document.report import Section
from apps.reports.document.table import Cell, Table
from apps.reports.document.text import Text, text

__all__ = [
    "Degrees",
    "equivalence",
    "laboratory_tables",
    "linked",
    "own",
    "result_cells",
    "scaled_headings",
]

Degrees = Callable[[PointResult], Sequence[LaboratoryResult]]


def own(point: PointResult) -> Sequence[LaboratoryResult]:
    return point.degrees_of_equivalence


def linked(point: PointResult) -> Sequence[LaboratoryResult]:
    return headline.equivalences(point) if point.link else ()


def result_cells(
    point: PointResult,
    one: LaboratoryResult,
    scale: Scale | None = None,
    places: Mapping[str, int] | None = None,
) -> tuple[Cell, Cell]:
    """d and U, in the series' unit or in a relative scale. An assigned value has no outsiders."""
    shown = scale.deviation(one, point.reference_of(one)) if scale else one
    starred = not one.in_reference and not is_assigned(point)
    return deviation_cells(shown, starred, (places or {}).get(point.series))


def scaled_headings(scale: Scale) -> tuple[Text, Text]:
    return text("*d* / {}", scale.symbol), text("*U* / {}", scale.symbol)


def equivalence(snapshot: ArtefactSnapshot, result: ArtefactResult) -> Body:
    is_linked = any(point.link for point in result.points)
    drawn = is_linked or not is_bilateral(result)
    body: list[Block | Section] = [_introduction(snapshot, result, is_linked, drawn)]
    for panel, points in by_panel(snapshot, result.points):
        graphs = point_graphs(snapshot, panel, points) if drawn else ()
        body += overview(snapshot, panel, points) if drawn else ()
        plain = [*_tables(snapshot, panel, points, "doe", "degrees of equivalence", own)]
        if any(one.U_bootstrap for point in points for one in point.degrees_of_equivalence):
            plain += _bootstrap(snapshot, panel, points)
        blocks: Blocks = (*plain, *graphs)
        if with_link := [point for point in points if point.link]:
            what = f"degrees of equivalence to {earlier_name(snapshot)}"
            between = paragraph(
                "The deviations from this comparison's own reference value follow, for information:"
            )
            first = _tables(snapshot, panel, with_link, "linked", what, linked)
            blocks = (*first, *graphs, between, *plain)
        body.append(Section(anchor("equivalence", panel.key), panel.title, blocks))
    if result.pilot_study:
        body.append(Section("pilot-study", "Pilot-study solution", _pilot_study(snapshot, result)))
    return tuple(body)


def _introduction(
    snapshot: ArtefactSnapshot, result: ArtefactResult, is_linked: bool, drawn: bool
) -> Paragraph:
    words = text(
        "For each series, a table gives every laboratory's degree of equivalence *d* with its "
        "expanded uncertainty *U* ({}).",
        coverage(equivalence_coverage(result.method)),
    )
    if any(series.relative for series in snapshot.series_in_use()):
        words += text(" In a relative series they are also given as parts of the reference value.")
    if is_linked:
        words += text(
            " The degrees of equivalence that are linked to {} come first, and are those to quote.",
            earlier_name(snapshot),
        )
    if drawn:
        markers = MARKERS
        if method_of(result.method).takes_assigned:
            markers = text("Bars show ±*U*, and diamonds mark |*d*| > *U*.")
        words += text(
            " A graph shows each {}. {}", "point" if has_points(snapshot) else "series", markers
        )
        words += text(" Grey markers belong to the pilot study." * bool(guests(snapshot)))
    return Paragraph(words)


def _tables(
    snapshot: ArtefactSnapshot, panel: Panel, points: Points, key: str, what: str, degrees: Degrees
) -> Iterator[Table]:
    """Relative figures stand beside the absolute ones, or in a table of their own if many."""

    def tables(
        key: str, scales: Sequence[Scale | None], unit: str | None = None
    ) -> Iterator[Table]:
        places = {s: degree_places(snapshot, points, s) for s in scales}

        def cells(point: PointResult) -> dict[str, tuple[Cell, ...]]:
            return {
                one.participant: (Cell(own_value(point, one)),) * (own_samples and unit is None)
                + tuple(c for s in scales for c in result_cells(point, one, s, places[s]))
                for one in degrees(point)
            }

        headings = (text("*x*~ref~"),) * (own_samples and unit is None) + tuple(
            h for s in scales for h in (scaled_headings(s) if s and unit is None else D_AND_U)
        )
        note = SHADED if all(map(is_assigned, points)) else KEY
        # A linked d is not measured from this comparison's reference value.
        beside = degrees is own and unit is None and not own_samples
        reference = partial(reference_cells, places=finer) if beside else None
        return laboratory_tables(
            snapshot, panel, points, key, what, cells, headings, note, unit, reference
        )

    def own_value(point: PointResult, one: LaboratoryResult) -> Decimal:
        return rounded(
            point.reference_of(one), 2 * (one.u_reference or 0), finer.get(point.series)
        )[0]

    finer = reference_places(snapshot, points)
    own_samples = degrees is own and any(point.own_samples for point in points)
    scale = scale_for(points) if panel.series.relative else None
    if scale and by_laboratory(panel):
        yield from tables(key, [None, scale])
        return
    yield from tables(key, [None])
    if scale and key != "solution":
        yield from tables(
            f"{key}-relative", [scale], f" relative to the reference value, in {scale.symbol}"
        )


def _pilot_study(snapshot: ArtefactSnapshot, result: ArtefactResult) -> Blocks:
    blocks: list[Block] = [
        paragraph(
            "For information, each {} was also evaluated with all institutes admitted to "
            "the reference. This solution is not for the KCDB.",
            "point" if has_points(snapshot) else "series",
        )
    ]
    what = "degrees of equivalence with all institutes admitted"
    for panel, points in by_panel(snapshot, result.pilot_study):
        blocks += _tables(snapshot, panel, points, "solution", what, own)
    return tuple(blocks)


def _bootstrap(snapshot: ArtefactSnapshot, panel: Panel, points: Points) -> Iterator[Table]:
    def cells(point: PointResult) -> dict[str, tuple[Cell, ...]]:
        return {
            one.participant: (Cell(round_significant(one.U_bootstrap)),)
            for one in point.degrees_of_equivalence
            if one.U_bootstrap
        }

    what = "95\u00a0% uncertainties of the degrees of equivalence by parametric bootstrap"
    note = text(
        "From {} replicates, with the seed {}.", snapshot.bootstrap_replicates, snapshot.seed
    )
    return laboratory_tables(
        snapshot, panel, points, "bootstrap", what, cells, (text("*U*~95~"),), note
    )
