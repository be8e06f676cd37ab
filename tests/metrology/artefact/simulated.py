"""The simulated cases, and made-up comparisons in which each point is one seeded trial."""

from datetime import date, timedelta
from decimal import Decimal
from functools import cache

import numpy as np

from apps.examples import CASES
from apps.formats.folder import read_folder
from apps.metrology.artefact import snapshot as artefact
from apps.metrology.snapshot import Participant

NAMES = ("drift", "loops", "masses", "cylinders")
START = date(2025, 1, 1)
LABS = dict(zip("ABCDEF", (0.5, 0.8, 1.0, 1.5, 0.7, 2.0), strict=True))  # and their u
DAYS = dict(zip(LABS, (10, 55, 95, 150, 185, 230), strict=True))
MONITORED = (0, 40, 80, 120, 160, 200, 240)


@cache
def case(name):
    return read_folder(CASES / f"simulated-{name}")


def exact(number):
    return Decimal(repr(float(number)))


def series(key, relative=False):
    return artefact.Series(key=key, artefact=key, quantity="q", unit="V", relative=relative)


def trials(count, **fields):
    defaults = {
        "identifier": "SIMULATED",
        "title": "Trials",
        "pilot": "A",
        "method": "generalised-mean",
        "require_budget": False,
        "bootstrap_replicates": 0,
        "series": (series("S"),),
        "points": tuple(map(Decimal, range(count))),
        "participants": tuple(Participant(name=name, nmi_or_di=True) for name in LABS),
    }
    return artefact.ArtefactSnapshot(**defaults | fields)


def results(whose, values, relative=False):
    """`whose` names each column of `values` as (participant, series); each row is a point."""
    return tuple(
        artefact.Result(
            participant=name,
            series=key,
            point=Decimal(point),
            value=exact(value),
            U=exact(2 * LABS[name] * (100 / value if relative else 1)),
            measured_on=START + timedelta(DAYS[name]),
        )
        for point, row in enumerate(values)
        for (name, key), value in zip(whose, row, strict=True)
    )


def monitoring(values, u=None, key="S", days=MONITORED):
    return tuple(
        artefact.MonitoringResult(
            series=key,
            point=Decimal(point),
            measured_on=START + timedelta(day),
            value=exact(value),
            u=u and exact(u),
        )
        for point, row in enumerate(values)
        for day, value in zip(days, row, strict=True)
    )


def errors(random, count, whose, correlations=()):
    """Unbiased laboratories' errors, with the correlations given as (column, column, r)."""
    u, matrix = np.array([LABS[name] for name, _ in whose]), np.eye(len(whose))
    for first, second, r in correlations:
        matrix[first, second] = matrix[second, first] = r
    return random.standard_normal((count, len(whose))) @ np.linalg.cholesky(matrix).T * u
