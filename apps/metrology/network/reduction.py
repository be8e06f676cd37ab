"""From a submitted observation to the comparison's height and mean gravity.

The arithmetic is decimal, so g keeps all its digits.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from apps.metrology import checks
from apps.metrology.network.checks import name_of
from apps.metrology.network.result import ReductionStep
from apps.metrology.network.snapshot import NetworkSnapshot, Observation, PilotCorrection, Site
from apps.metrology.network.variation import LONGEST_INTERPOLATION, Monitoring, period_text

_ZERO = Decimal(0)


@dataclass
class Reduction:
    """An observation on its way through the corrections."""

    observation: Observation
    excluded: str
    g: Decimal
    height_m: Decimal
    variance: Decimal
    # The submitted u, or the floor above it.
    accepted_u: Decimal
    steps: list[ReductionStep] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    @property
    def u(self) -> float:
        return float(self.variance.sqrt())

    def apply(self, kind: str, description: str, change: Decimal, variance: Decimal) -> None:
        self.g += change
        self.variance += variance
        step = ReductionStep(
            kind=kind,
            description=description,
            correction=float(change) + 0.0,  # never −0
            u_correction=float(variance.sqrt()),
            g=float(self.g),
            u=self.u,
        )
        self.steps.append(step)


def reduce_observations(
    snapshot: NetworkSnapshot, observations: Sequence[Observation]
) -> list[Reduction]:
    """An excluded observation is reduced as far as it can be; any other must go all the way."""
    sites = {site.name: site for site in snapshot.sites}
    heights = {each.name: each.reference_height_m for each in snapshot.instruments}
    monitoring = Monitoring(snapshot.gravity_variation) if snapshot.gravity_variation else None
    reductions = []
    for observation in observations:
        reduction = Reduction(
            observation=observation,
            excluded=_exclusion(snapshot, observation),
            g=observation.g,
            height_m=observation.height_m,
            variance=observation.u**2,
            accepted_u=observation.u,
        )
        _raise_to_floor(reduction, snapshot)
        _undo_operator_transfer(reduction, heights[observation.instrument])
        _transfer(reduction, sites[observation.site], snapshot.reference_height_m)
        if monitoring:
            _remove_variation(reduction, monitoring)
        _correct(reduction, snapshot.corrections)
        reductions.append(reduction)
    checks.refuse(fault for each in reductions if not each.excluded for fault in each.faults)
    return reductions


def reduction_notes(snapshot: NetworkSnapshot, reductions: Sequence[Reduction]) -> Iterator[str]:
    for reduction in reductions:
        for fault in reduction.faults:
            yield f"{fault} This excluded observation is shown without that correction."
    for exclusion in snapshot.exclusions:
        if exclusion.site and not any(exclusion.drops(each.observation) for each in reductions):
            yield (
                f"The exclusion of {exclusion.instrument} on site {exclusion.site} "
                "matches no evaluated observation, and has no effect."
            )


def _exclusion(snapshot: NetworkSnapshot, observation: Observation) -> str:
    return next((each.reason for each in snapshot.exclusions if each.drops(observation)), "")


def _raise_to_floor(reduction: Reduction, snapshot: NetworkSnapshot) -> None:
    instrument = reduction.observation.instrument
    floors = (floor.u for floor in snapshot.floors if floor.instrument in ("", instrument))
    floor = max(floors, default=_ZERO)
    if floor > reduction.accepted_u:
        reduction.accepted_u = floor
        description = f"Uncertainty raised to the floor of {floor:f} µGal"
        reduction.apply("floor", description, _ZERO, floor**2 - reduction.variance)


def _undo_operator_transfer(reduction: Reduction, instrument_height: Decimal | None) -> None:
    vgg, height = reduction.observation.vgg, reduction.height_m
    if vgg is None or instrument_height is None or instrument_height == height:
        return
    description = (
        f"From {height:f} m back to the instrument's {instrument_height:f} m, "
        f"with the operator's gradient of {vgg:f} µGal/m"
    )
    reduction.apply("operator-transfer", description, vgg * (instrument_height - height), _ZERO)
    reduction.height_m = instrument_height


def _transfer(reduction: Reduction, site: Site, target: Decimal) -> None:
    height = reduction.height_m
    p, q = target**2 - height**2, target - height
    a, u_a, u_b, cov_ab = (value or _ZERO for value in (site.a, site.u_a, site.u_b, site.cov_ab))
    variance = (p * u_a) ** 2 + (q * u_b) ** 2 + 2 * p * q * cov_ab
    if variance < 0:
        reduction.faults.append(
            f"{name_of(reduction.observation)}: the transfer from {height:f} m to {target:f} m has "
            f"a negative variance ({variance:.3g} µGal²). Check u_a, u_b and cov_ab of the site."
        )
        return
    description = f"From {height:f} m to {target:f} m, with the gradient of site {site.name}"
    reduction.apply("height-transfer", description, a * p + site.b * q, abs(variance))


def _remove_variation(reduction: Reduction, monitoring: Monitoring) -> None:
    observation = reduction.observation
    start, end = monitoring.window(observation)
    if not (sampled := monitoring.during(start, end)):
        if start == end:
            hours = LONGEST_INTERPOLATION.seconds // 3600
            when = f"at this time, nor two around it that are at most {hours} hours apart"
        elif start == observation.start:
            when = f"from its start to its end, {end:%Y-%m-%d %H:%M} UTC"
        else:
            when = period_text(start, end)
        fault = f"{name_of(observation)}: the gravity variation has no sample {when}."
        reduction.faults.append(fault)
        return
    how = f"from {sum(each.samples for each in sampled)} of the monitored samples"
    if start == end:
        how = "at the mean time"
    elif start != observation.start:
        how += f", in {monitoring.variation.mean_time_hours:f} hours around the mean time"
    if monitoring.variation.others:
        how += f" ({', '.join(each.gravimeter for each in sampled)})"
    change, variance = Decimal(monitoring.correction(sampled)), monitoring.variation.u**2
    reduction.apply("gravity-variation", f"Gravity variation, {how}", change, variance)


def _correct(reduction: Reduction, corrections: Sequence[PilotCorrection]) -> None:
    for each in corrections:
        if each.applies_to(reduction.observation):
            description = f"{each.name}, applied by the pilot: {each.reason}"
            reduction.apply("pilot-correction", description, each.value, each.u**2)
