"""One result as `consensus` takes it, and several as the arrays that a method takes."""

import math
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from apps.metrology.artefact.estimators import Sample
from apps.metrology.chi_squared import Floats


class Assigned(NamedTuple):
    value: Decimal
    u: float
    own: bool = False  # of this participant's own sample


class Correction(NamedTuple):
    """What a drift correction has already added to a result's value and uncertainty."""

    measured_on: date | None = None
    value: float | None = None
    u: float | None = None


class Entry(NamedTuple):
    """One result. A laboratory may have several."""

    value: Decimal
    u: float
    participant: str
    # Why it may not enter the reference.
    reason: str = ""
    dof: float = math.inf
    loop: int = 0  # each loop needs a result that may enter the reference
    assigned: Assigned | None = None
    drift: Correction = Correction()

    def raised_to(self, u: float) -> "Entry":
        """What is added counts as exactly known, by the Welch–Satterthwaite formula."""
        return self._replace(u=u, dof=self.dof * min(u / self.u, 1e50) ** 4)


def sample_of(entries: Sequence[Entry], nominal: Decimal, correlation: Floats | None) -> Sample:
    assigned = [entry.assigned for entry in entries if entry.assigned]
    complete, loops = len(assigned) == len(entries), [entry.loop for entry in entries]
    return Sample(
        x=np.array([float(entry.value - nominal) for entry in entries]),
        u=np.array([entry.u for entry in entries], dtype=float),
        members=np.array([not entry.reason for entry in entries], dtype=bool),
        dof=np.array([entry.dof for entry in entries]),
        correlation=correlation,
        loops=np.array(loops) if any(loops) else None,
        assigned=np.array([float(each.value - nominal) for each in assigned]) if complete else None,
        u_assigned=np.array([each.u for each in assigned]) if complete else None,
    )
