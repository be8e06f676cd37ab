"""A network's evaluation: admit, reduce, adjust, constrain."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

import numpy as np

from apps.metrology.admission import admit, nothing_to_evaluate
from apps.metrology.checks import refuse
from apps.metrology.design import Progress
from apps.metrology.network import diagnostics, findings
from apps.metrology.network.adjustment import Adjustment, residual_consistency
from apps.metrology.network.checks import faults
from apps.metrology.network.layout import Layout, lay_out
from apps.metrology.network.reduction import Reduction, reduce_observations, reduction_notes
from apps.metrology.network.reference import (
    Reference,
    linking_converter,
    main_reference,
    pilot_study_reference,
)
from apps.metrology.network.result import (
    NetworkResult,
    PilotStudy,
    ReducedObservation,
    ReferenceValue,
)
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.metrology.result import COVERAGE_FACTOR, DegreeOfEquivalence, LeftOut, Pair


def evaluate_network(snapshot: NetworkSnapshot, method: str, progress: Progress) -> NetworkResult:
    progress(0.0, "Reducing the observations")
    refuse(faults(snapshot))
    admission = admit(
        snapshot,
        (instrument.name for instrument in snapshot.instruments),
        {observation.instrument for observation in snapshot.observations},
    )
    admitted = set(admission.admitted)
    reductions = reduce_observations(
        snapshot, [each for each in snapshot.observations if each.instrument in admitted]
    )
    used = [reduction for reduction in reductions if not reduction.excluded]
    if not used:
        excluded = ["Every observation is excluded."] if reductions else []
        refuse(nothing_to_evaluate(admission) + excluded)

    progress(0.4, "Adjusting the network")
    layout = lay_out(snapshot, used)
    network = layout.network
    weights = 1 / (network.own_variance if method == "correlated" else network.variance)
    adjustment = Adjustment(network, weights)
    reference = main_reference(snapshot, layout, method)
    values, equivalences = _tables(layout, adjustment, reference)
    converter = linking_converter(layout, reference) if snapshot.link else None

    progress(0.7, "Computing the diagnostics")
    observations = tuple(_observations(layout, adjustment, reductions))
    everyone = pilot_study_reference(snapshot, layout, method)
    pilot_study = None
    if everyone.reasons != reference.reasons or converter:
        study = _tables(layout, adjustment, everyone)
        pilot_study = PilotStudy(reference_values=study[0], degrees_of_equivalence=study[1])
    all_excluded = (
        LeftOut(participant=name, reason="All its observations are excluded.")
        for name in admission.admitted
        if name not in layout.instruments
    )
    adjusted = [reduction.observation for reduction in used]
    warnings = findings.warnings_of(snapshot, adjusted)
    return NetworkResult(
        method=method,
        observations=observations,
        reference_values=values,
        degrees_of_equivalence=equivalences,
        pairwise=tuple(_pairs(layout, adjustment)),
        linking_converter=converter,
        consistency=residual_consistency(network),
        reference_consistency=reference.consistency(adjustment),
        leave_one_out=tuple(diagnostics.leave_one_out(layout, adjustment, reference)),
        pilot_study=pilot_study,
        left_out=(*admission.left_out, *all_excluded),
        suspects=tuple(diagnostics.suspects(snapshot, equivalences, observations)),
        warnings=warnings,
        notes=(
            *warnings,
            *admission.notes,
            *reduction_notes(snapshot, reductions),
            *findings.notes(snapshot, adjusted),
            *(
                f"Site {site.name} has no observation in the adjustment, so no reference value."
                for site in snapshot.sites
                if site.name not in layout.sites
            ),
        ),
    )


def repeat(snapshot: NetworkSnapshot, published: NetworkResult) -> NetworkResult:
    """Evaluate again by the rules under which `published` was made."""
    # Release 0.1.0 let any instrument carry a link, asked for no reason and stored no warnings.
    # Any later result with such a link warns of it.
    if snapshot.link and not published.warnings:
        snapshot = replace(snapshot, link=replace(snapshot.link, non_nmi_reason="Not asked for"))
    return evaluate_network(snapshot, snapshot.method, lambda *_: None)


def _tables(
    layout: Layout, adjustment: Adjustment, reference: Reference
) -> tuple[tuple[ReferenceValue, ...], tuple[DegreeOfEquivalence, ...]]:
    solution = reference.solve(adjustment)
    values = tuple(
        ReferenceValue(site=site, value=float(layout.nominal + Decimal(g)), u=u)
        for site, g, u in zip(layout.sites, solution.g.tolist(), solution.u_g.tolist(), strict=True)
    )
    rows = np.column_stack((solution.delta, COVERAGE_FACTOR * solution.u_delta, reference.c))
    equivalences = tuple(
        DegreeOfEquivalence(
            participant=name, d=d, U=U, weight=weight, in_reference=not reason, reason=reason
        )
        for name, reason, (d, U, weight) in zip(
            layout.instruments, reference.reasons, rows.tolist(), strict=True
        )
    )
    return values, equivalences


def _pairs(layout: Layout, adjustment: Adjustment) -> Iterator[Pair]:
    names, covariance = layout.instruments, adjustment.bias_covariance
    first, second = np.triu_indices(len(names), 1)
    variances = (
        covariance[first, first] + covariance[second, second] - 2 * covariance[first, second]
    )
    differences = adjustment.biases[first] - adjustment.biases[second]
    expanded = COVERAGE_FACTOR * np.sqrt(variances)
    columns = (column.tolist() for column in (first, second, differences, expanded))
    for i, j, d, U in zip(*columns, strict=True):
        yield Pair(first=names[i], second=names[j], d=d, U=U)


def _observations(
    layout: Layout, adjustment: Adjustment, reductions: Sequence[Reduction]
) -> Iterator[ReducedObservation]:
    fitted = zip(adjustment.residuals.tolist(), adjustment.standardised_residuals(), strict=True)
    for reduction in reductions:
        observation = reduction.observation
        residual, standardised = (
            (_residual_of_excluded(layout, adjustment, reduction), None)
            if reduction.excluded
            else next(fitted)
        )
        yield ReducedObservation(
            instrument=observation.instrument,
            site=observation.site,
            start=observation.start,
            end=observation.end,
            submitted_g=float(observation.g),
            submitted_u=float(observation.u),
            submitted_height_m=float(observation.height_m),
            steps=tuple(reduction.steps),
            g=float(reduction.g),
            u=reduction.u,
            excluded=reduction.excluded,
            residual=residual,
            standardised_residual=standardised,
        )


def _residual_of_excluded(
    layout: Layout, adjustment: Adjustment, reduction: Reduction
) -> float | None:
    site, instrument = reduction.observation.site, reduction.observation.instrument
    if reduction.faults or site not in layout.sites or instrument not in layout.instruments:
        return None
    fitted = adjustment.fitted(layout.sites.index(site), layout.instruments.index(instrument))
    return float(reduction.g - layout.nominal) - fitted
