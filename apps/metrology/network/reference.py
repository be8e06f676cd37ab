"""The constraint Σ cᵢ δᵢ = d: which instruments set the level, and with what weights."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from apps.metrology.admission import NOT_NMI
from apps.metrology.chi_squared import Floats, consistency
from apps.metrology.errors import InputError
from apps.metrology.network.adjustment import Adjustment, Solution
from apps.metrology.network.findings import link_warnings, not_of_nmi_or_di
from apps.metrology.network.layout import Layout
from apps.metrology.network.result import LinkingConverter
from apps.metrology.network.snapshot import Link, NetworkSnapshot
from apps.metrology.result import COVERAGE_FACTOR, Consistency

_NOT_LINKING = "Not a linking instrument."


@dataclass(frozen=True, kw_only=True)
class Reference:
    # For each instrument, why it is outside the reference; empty for a member.
    reasons: tuple[str, ...]
    strengths: Floats  # in proportion to c; 0 outside
    # Degrees of equivalence in the earlier comparison; 0 without one.
    earlier_d: Floats
    earlier_u: Floats
    agreed: tuple[float, float] | None = None

    @property
    def c(self) -> Floats:
        return self.strengths / float(self.strengths.sum())

    @property
    def level(self) -> tuple[float, float]:
        """d and u(d)."""
        c = self.c
        return self.agreed or (float(c @ self.earlier_d), float(np.linalg.norm(c * self.earlier_u)))

    def solve(self, adjustment: Adjustment) -> Solution:
        return adjustment.constrain(self.c, *self.level)

    def without(self, index: int) -> "Reference":
        strengths = self.strengths.copy()
        strengths[index] = 0
        return replace(self, strengths=strengths)

    def consistency(self, adjustment: Adjustment) -> Consistency | None:
        """Whether the members' biases, less their earlier ones, could all be the same."""
        members = np.flatnonzero(self.strengths)
        covariance = adjustment.bias_covariance[np.ix_(members, members)]
        covariance = covariance + np.diag(self.earlier_u[members] ** 2)
        weights = np.linalg.solve(covariance, np.ones(len(members)))
        biases = (adjustment.biases - self.earlier_d)[members]
        deviations = biases - weights @ biases / weights.sum()
        return consistency(deviations @ np.linalg.solve(covariance, deviations), len(members) - 1)


def main_reference(snapshot: NetworkSnapshot, layout: Layout, method: str) -> Reference:
    link = snapshot.link
    earlier = {each.instrument: each for each in link.instruments} if link else {}
    if earlier:
        outside = {name: _NOT_LINKING for name in layout.instruments if name not in earlier}
    else:
        outside = dict.fromkeys(not_of_nmi_or_di(snapshot, layout.instruments), NOT_NMI)
    reference = _reference(layout, method, outside | _excluded(snapshot))
    if link:
        _refuse_weak_link(link, layout, reference)
        _refuse_link_of_others(snapshot, link, layout, reference)
    if not reference.strengths.any():
        raise InputError(
            "No instrument is left to set the reference value: each one is excluded, or is not "
            "of a national metrology institute or a designated institute. Revoke an exclusion, "
            "or check the institutes' status."
        )
    for index, name in enumerate(layout.instruments):
        if name in earlier:
            reference.earlier_d[index] = earlier[name].d
            reference.earlier_u[index] = float(earlier[name].U) / COVERAGE_FACTOR
    if link and link.agreed_d is not None and link.agreed_u is not None:
        return replace(reference, agreed=(float(link.agreed_d), float(link.agreed_u)))
    return reference


def pilot_study_reference(snapshot: NetworkSnapshot, layout: Layout, method: str) -> Reference:
    """Unlinked, and open to every institute. The pilot's exclusions still hold."""
    return _reference(layout, method, _excluded(snapshot))


def linking_converter(layout: Layout, reference: Reference) -> LinkingConverter:
    d, u = reference.level
    members = tuple(layout.instruments[index] for index in np.flatnonzero(reference.strengths))
    return LinkingConverter(d=d, u=u, agreed=reference.agreed is not None, instruments=members)


def link_notes(snapshot: NetworkSnapshot, converter: LinkingConverter) -> Iterator[str]:
    return link_warnings(snapshot, converter.instruments)


def _reference(layout: Layout, method: str, outside: Mapping[str, str]) -> Reference:
    network, count = layout.network, len(layout.instruments)
    strengths = np.ones(count)
    if method != "unweighted":
        observed = np.bincount(network.instrument)
        strengths = observed / np.bincount(network.instrument, network.variance)
    reasons = tuple(outside.get(name, "") for name in layout.instruments)
    return Reference(
        reasons=reasons,
        strengths=strengths * np.array([not reason for reason in reasons]),
        earlier_d=np.zeros(count),
        earlier_u=np.zeros(count),
    )


def _excluded(snapshot: NetworkSnapshot) -> dict[str, str]:
    return {each.instrument: each.reason for each in snapshot.exclusions if not each.site}


def _refuse_link_of_others(
    snapshot: NetworkSnapshot, link: Link, layout: Layout, reference: Reference
) -> None:
    others = not_of_nmi_or_di(snapshot, linking_converter(layout, reference).instruments)
    if others and snapshot.kind == "key" and not link.non_nmi_reason.strip():
        raise InputError(
            f"Link: only NMIs and DIs set a key comparison's reference value, and this link would "
            f"rest on {', '.join(others)}. Link through other instruments, or give a reason, which "
            "the report prints: on the link's page, or as non_nmi_reason under [link] in a folder."
        )


def _refuse_weak_link(link: Link, layout: Layout, reference: Reference) -> None:
    listed = [each.instrument for each in link.instruments]
    if not listed and link.agreed_d is not None:
        return
    members = {layout.instruments[index] for index in np.flatnonzero(reference.strengths)}
    lost = [name for name in listed if name not in members]
    needed, left = max(link.minimum_instruments, 1), len(listed) - len(lost)
    if left < needed:
        why = f" Excluded or not evaluated: {', '.join(lost)}." if lost else ""
        raise InputError(
            f"The link needs {needed} or more linking instruments, and has {left}.{why} Add "
            "one, or lower that minimum."
        )
