"""How well a timetable ties its instruments and sites together."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from math import isfinite

import numpy as np

from apps.metrology.errors import InputError
from apps.metrology.network.groups import separate_groups
from apps.metrology.network.snapshot import Slot


@dataclass(frozen=True, kw_only=True)
class Overlaps:
    instruments: tuple[str, ...]
    # The number of sites that two instruments both occupy; on the diagonal, one's own.
    matrix: tuple[tuple[int, ...], ...]
    missing_pairs: tuple[tuple[str, str], ...]
    sum_of_squares: int  # over the pairs, each once


@dataclass(frozen=True, kw_only=True)
class Precision:
    # The standard uncertainty of each occupied site's value; empty if the design is disconnected.
    u: dict[str, float]
    # The instruments, in groups that have no site in common.
    groups: tuple[tuple[str, ...], ...]

    @property
    def problem(self) -> str:
        """Why the sites have no precision, or nothing if they have."""
        if not self.groups:
            return "No site is occupied yet."
        if len(self.groups) == 1:
            return ""
        groups = "; ".join(", ".join(group) for group in self.groups)
        return f"The network falls apart into groups with no common site: {groups}."


def overlaps(slots: Iterable[Slot], instruments: Sequence[str] = ()) -> Overlaps:
    """The matrix has the given instruments first, with or without slots, then any others."""
    sites: dict[str, set[str]] = {name: set() for name in instruments}
    for slot in slots:
        sites.setdefault(slot.instrument, set()).add(slot.site)
    pairs = {pair: len(sites[pair[0]] & sites[pair[1]]) for pair in combinations(sites, 2)}
    return Overlaps(
        instruments=tuple(sites),
        matrix=tuple(tuple(len(a & b) for b in sites.values()) for a in sites.values()),
        missing_pairs=tuple(pair for pair, overlap in pairs.items() if not overlap),
        sum_of_squares=sum(overlap**2 for overlap in pairs.values()),
    )


def precision(slots: Sequence[Slot], uncertainties: Mapping[str, float] | None = None) -> Precision:
    """What the weighted adjustment would give, with everyone in the reference.

    `uncertainties` has the u of one occupation by instrument, 1 for all if omitted. Occupations
    count as independent: an error common to an instrument's adds the same variance to every site.
    """
    instruments = list(dict.fromkeys(slot.instrument for slot in slots))
    sites = sorted({slot.site for slot in slots})
    weights = _weights(instruments, uncertainties)
    visits = np.zeros((len(instruments), len(sites)))
    for slot in slots:
        visits[instruments.index(slot.instrument), sites.index(slot.site)] += 1
    groups = tuple(group.instruments for group in separate_groups(slots))
    if len(groups) != 1:
        return Precision(u={}, groups=groups)
    # The normal equations of g_ik = g_k + δ_i, bordered by the constraint Σ c_i δ_i = 0.
    cross = visits * np.array(weights)[:, None]
    normal = np.block([[np.diag(cross.sum(0)), cross.T], [cross, np.diag(cross.sum(1))]])
    border = np.array([[0.0] * len(sites) + weights])
    inverse = np.linalg.inv(np.block([[normal, border.T], [border, np.zeros((1, 1))]]))
    u = {site: float(np.sqrt(inverse[k, k])) for k, site in enumerate(sites)}
    return Precision(u=u, groups=groups)


def _weights(instruments: list[str], uncertainties: Mapping[str, float] | None) -> list[float]:
    given = [1.0 if uncertainties is None else uncertainties.get(name, 0.0) for name in instruments]
    for name, u in zip(instruments, given, strict=True):
        if not (isfinite(u) and u > 0):
            raise InputError(f"{name} needs an uncertainty above zero.")
    return [float(u) ** -2 for u in given]
