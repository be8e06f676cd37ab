"""What an artefact's results come to: in words, and for a pair."""

from collections.abc import Iterator, Sequence

from apps.metrology.artefact.diagnostics import pairwise
from apps.metrology.artefact.findings import warnings
from apps.metrology.artefact.methods import method_of
from apps.metrology.artefact.result import ArtefactResult, LaboratoryResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.rounding import format_pair
from apps.reports.contents.artefact.degrees import linked
from apps.reports.contents.artefact.digits import degree_places
from apps.reports.contents.artefact.disagreements import BySeries, phrases, summary
from apps.reports.contents.artefact.linking import link
from apps.reports.contents.artefact.panels import by_panel, has_points
from apps.reports.contents.artefact.results import is_bilateral
from apps.reports.contents.artefact.setting import cohorts, earlier_name, in_unit, place
from apps.reports.contents.artefact.tables import SHADED
from apps.reports.contents.design import Blocks
from apps.reports.contents.equivalence import deviation_cells, fixed
from apps.reports.contents.wording import counted, kind_of, listed, method_label, per
from apps.reports.document.anchors import anchor
from apps.reports.document.blocks import Block, Paragraph
from apps.reports.document.figure import Figure, Trace
from apps.reports.document.table import Table, columns, row
from apps.reports.document.text import Span, Text, plain, text

__all__ = ["findings", "link", "pair"]


def findings(snapshot: ArtefactSnapshot, result: ArtefactResult) -> Text:
    """Any warning first. Where there is a link, the linked results are those counted."""
    cautions = " ".join(warnings(snapshot))
    opening = (Span("Warning: ", bold=True), Span(cautions + " ")) if cautions else ()
    lacking = sum(bool(point.problem) for point in result.points)
    gaps = (
        f"at {counted(lacking, 'point')}"
        if has_points(snapshot)
        else f"for {lacking} of the series"
    )
    gaps = f" There is no reference value {gaps}." * bool(lacking)
    words = [*_drift(snapshot), *_linked(snapshot, result)]
    if is_bilateral(result):
        return (
            opening
            + plain("".join(f"{one} " for one in words))
            + _agreement(snapshot, result, gaps)
        )
    label = method_label(snapshot, result.method)
    method = f"The reference values were computed by the method “{label}”."
    if method_of(result.method).takes_assigned:
        method = "The reference values were assigned from outside the comparison."
    rest = [one for p in result.points if not p.link for one in p.degrees_of_equivalence]
    if any(point.link for point in result.points):
        words += _counts(snapshot, rest, "this comparison's own reference", "unlinked results")
    else:
        words += _counts(snapshot, rest, "the reference")
    return opening + plain(" ".join([method + gaps, *words, summary(snapshot, result)]).strip())


def _drift(snapshot: ArtefactSnapshot) -> Iterator[str]:
    if drift := snapshot.drift:
        which = f" of {listed(drift.series)}" * bool(drift.series)
        epoch = drift.epoch or "their mean date"
        yield f"The results{which} were corrected for the artefacts' drift, to {epoch}."


def _linked(snapshot: ArtefactSnapshot, result: ArtefactResult) -> Iterator[str]:
    through = dict.fromkeys(name for p in result.points if p.link for name in p.link.laboratories)
    if through:
        earlier = earlier_name(snapshot)
        yield f"The degrees of equivalence are linked to {earlier} through {listed(through)}."
        degrees = [one for point in result.points for one in linked(point)]
        yield from _counts(snapshot, degrees, f"the reference of {earlier}", "linked results")


def _counts(
    snapshot: ArtefactSnapshot,
    degrees: Sequence[LaboratoryResult],
    reference: str,
    what: str = "results",
) -> Iterator[str]:
    for remark, names in cohorts(snapshot, {one.participant for one in degrees}):
        own = [one.equivalent for one in degrees if one.participant in names]
        cohort = "pilot study" if remark else kind_of(snapshot)
        yield f"In the {cohort}, {sum(own)} of {len(own)} {what} are equivalent to {reference}."


def _agreement(snapshot: ArtefactSnapshot, result: ArtefactResult, gaps: str = "") -> Text:
    by_series: BySeries = {}
    for point in result.points:
        for one in pairwise(point, result.method):
            by_series.setdefault(point.series, {})[point.point] = one
    pairs = [one for own in by_series.values() for one in own.values()]
    apart = "; ".join(phrases(snapshot, by_series, signed=False))
    return text(
        "The two laboratories agree within the expanded uncertainty (*k* = 2) of their "
        "difference in {} of {} pairs of results.{}{}",
        *(sum(one.equivalent for one in pairs), len(pairs)),
        *(f" They disagree {apart}." * bool(apart), gaps),
    )


def pair(snapshot: ArtefactSnapshot, result: ArtefactResult) -> Blocks:
    blocks: list[Block] = [Paragraph(_agreement(snapshot, result))]
    places = degree_places(snapshot, result.points)
    for panel, points in by_panel(snapshot, result.points):
        pairs = [(point, one) for point in points for one in pairwise(point, result.method)]
        if not pairs:
            continue
        name, unit = next(f"{one.first} − {one.second}" for _, one in pairs), panel.series.unit
        table = Table(
            anchor=anchor("table", "pair", panel.key),
            caption=text("{}: the difference {}{}.", panel.title, name, in_unit(panel.series)),
            columns=panel.column + columns(*map(text, ("*d*", "*U*", "*E*~n~"))),
            rows=tuple(
                row(
                    panel.label(point),
                    *deviation_cells(one, places=places.get(point.series)),
                    fixed(one.En, 2),
                    anchor=anchor("pair", point.series, point.point),
                    title=f"The difference: {place(snapshot, point.series, point.point)}",
                )
                for point, one in pairs
            ),
            note=SHADED,
        )
        trace = Trace(
            name=name,
            x=(),
            y=tuple(one.d for _, one in pairs),
            error=tuple(one.U for _, one in pairs),
            readings=tuple(f"{format_pair(one.d, one.U)} {unit}" for _, one in pairs),
        )
        figure = Figure(
            anchor=anchor("figure", "pair", panel.key),
            caption=text("{}: the difference {}. Bars show ±*U*.", panel.title, name),
            content=panel.graph([point for point, _ in pairs], trace, f"d{per(unit)}", zero=True),
        )
        blocks += table, figure
    return tuple(blocks)
