"""The observations as submitted, and each correction on the way to the comparison's height."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from apps.metrology.network.result import NetworkResult, ReducedObservation
from apps.metrology.network.snapshot import NetworkSnapshot, Observation
from apps.metrology.rounding import places_of, round_pair
from apps.reports.contents.design import Blocks
from apps.reports.contents.equivalence import fixed
from apps.reports.contents.network import applied
from apps.reports.contents.network.setting import UNIT, gradients
from apps.reports.contents.network.variation import variation_blocks
from apps.reports.contents.wording import quantity, sentence
from apps.reports.document.anchors import anchor
from apps.reports.document.blocks import paragraph
from apps.reports.document.table import Cell, Table, columns, row, without_empty_columns
from apps.reports.document.text import Text, see, text

_STEPS = {
    "operator-transfer": text("Δ*g*~op~"),
    "height-transfer": text("Δ*g~H~*"),
    "gravity-variation": text("Δ*g~t~*"),
    "pilot-correction": text("Δ*g*~pilot~"),
}
_MEANINGS = {
    "operator-transfer": "undoes the operator's own transfer",
    "height-transfer": "transfers to the comparison's height",
    "gravity-variation": "removes the variation of gravity",
    "pilot-correction": "is the sum of the pilot's corrections",
}


def without(snapshot: NetworkSnapshot, names: frozenset[str]) -> NetworkSnapshot:
    return replace(
        snapshot,
        observations=tuple(one for one in snapshot.observations if one.instrument not in names),
        budgets=tuple(one for one in snapshot.budgets if one.owner not in names),
        exclusions=tuple(one for one in snapshot.exclusions if one.instrument not in names),
        corrections=tuple(one for one in snapshot.corrections if one.instrument not in names),
    )


def submitted(snapshot: NetworkSnapshot) -> Blocks:
    seen = snapshot.observations
    table = Table(
        anchor="table_submitted",
        caption=text("The results as submitted."),
        columns=columns(
            *("Instrument", "Site", "Start", "End", text("*g* / µGal"), text("*z* / m")),
            *("VGG / (µGal/m)", text("*r* / µGal"), text("*u* / µGal"), text("*ν*"), "Sets, drops"),
        ),
        rows=tuple(
            row(
                *(o.instrument, o.site, f"{o.start:%Y-%m-%d %H:%M}", _end(o)),
                *(Cell(o.g, grouped=True), o.height_m, o.vgg, o.reproducibility, o.u, o.dof),
                o.sets_and_drops,
                anchor=name,
                title=f"Result of {o.instrument} on {o.site}, {o.start.date()}",
            )
            for o, name in zip(seen, _anchors(seen), strict=True)
        ),
        key_columns=2,
    )
    introduction = paragraph(
        "{} gives each result with the digits that were submitted: *g* at the height *z*, its "
        "standard uncertainty *u* and, where stated, the operator's vertical gravity gradient "
        "(VGG), the long-term reproducibility *r*, the degrees of freedom *ν* and the numbers of "
        "sets and drops.",
        see(table.anchor),
    )
    return introduction, without_empty_columns(table), *applied.by_operators(seen)


def corrections(snapshot: NetworkSnapshot, result: NetworkResult) -> Blocks:
    introduction = paragraph(
        "Each result was transferred to the height *H* = {} with the gradients of {}. {} gives "
        "every correction, the reduced value and its residual after the adjustment.",
        quantity(snapshot.reference_height_m, "m"),
        see("table_gradients"),
        see("table_reduced"),
    )
    return (
        *(introduction, gradients(snapshot), *variation_blocks(snapshot)),
        *(*applied.by_whom(snapshot), _reduced(result.observations)),
    )


def decisions(snapshot: NetworkSnapshot) -> list[Text]:
    lines = []
    for one in snapshot.exclusions:
        what = f"{one.instrument} is outside the reference"
        if one.site:
            when = f" from {one.start:%Y-%m-%d %H:%M}" if one.start else ""
            what = f"The result of {one.instrument} on {one.site}{when} is not in the adjustment"
        lines.append(text("{}. Reason: {}", what, sentence(one.reason)))
    lines += map(applied.decision, snapshot.corrections)
    return lines + [
        text(
            "The standard uncertainty of {} is taken to be at least {}. Reason: {}",
            *(floor.instrument or "every instrument", quantity(floor.u, UNIT)),
            sentence(floor.reason),
        )
        for floor in snapshot.floors
    ]


def _end(observation: Observation) -> str:
    if observation.end == observation.start:
        return "(mean time)"
    days = (observation.end.date() - observation.start.date()).days
    return f"{observation.end:%H:%M}" + (f" +{days} d" if days else "")


def _anchors(observations: Sequence[Observation]) -> Iterator[str]:
    visits: Counter[tuple[str, str]] = Counter()
    for one in observations:
        visits[one.instrument, one.site] += 1
        yield anchor("observation", one.instrument, one.site, str(visits[one.instrument, one.site]))


def _reduced(observations: Sequence[ReducedObservation]) -> Table:
    kinds = [kind for kind in _STEPS if any(s.kind == kind for o in observations for s in o.steps)]
    rows = []
    for one in observations:
        g, u = round_pair(one.g, one.u)
        # A rounded term must not look as if it differed from the submitted digits.
        places = max(places_of(u), places_of(Decimal(str(one.submitted_g))))
        steps: dict[str, float] = {}
        for step in one.steps:
            steps[step.kind] = steps.get(step.kind, 0.0) + step.correction
        rows.append(
            row(
                *(one.instrument, one.site, Cell(fixed(one.submitted_g, places), grouped=True)),
                *(fixed(steps.get(kind), places) for kind in kinds),
                Cell(g, starred=bool(one.excluded), grouped=True),
                *(u, fixed(one.residual, places)),
            )
        )
    note: Text = ()
    for kind in kinds:
        note += text("{} {}. ", _STEPS[kind], _MEANINGS[kind])
    if any(one.excluded for one in observations):
        note += text("An asterisk marks an observation that is not in the adjustment.")
    return Table(
        anchor="table_reduced",
        caption=text("From the submitted to the reduced values, in µGal."),
        columns=columns("Instrument", "Site", text("Submitted *g*"), *(_STEPS[k] for k in kinds))
        + columns(text("Reduced *g*"), text("*u*"), "Residual"),
        rows=tuple(rows),
        note=note,
        key_columns=2,
    )
