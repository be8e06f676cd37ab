"""Small made-up networks, and the adjustment written out with its full matrices."""

from datetime import UTC, datetime, timedelta
from decimal import Decimal

import numpy as np

from apps.metrology.network.snapshot import Instrument, NetworkSnapshot, Observation, Site
from apps.metrology.snapshot import Participant

METHODS = ("unweighted", "weighted", "correlated")
START = datetime(2024, 5, 1, 18, tzinfo=UTC)


def D(number):
    return None if number is None else Decimal(str(number))


def observation(instrument, site, g, u=2, r=None, night=0, height=1, vgg=None):
    start = START + timedelta(days=night)
    return Observation(
        instrument=instrument,
        site=site,
        start=start,
        end=start + timedelta(hours=12),
        g=D(g),
        u=D(u),
        reproducibility=D(r),
        height_m=D(height),
        vgg=D(vgg),
    )


def network(observations, not_nmi=(), **fields):
    names = sorted({each.instrument for each in observations})
    sites = sorted({each.site for each in observations})
    defaults = {
        "identifier": "TEST",
        "title": "Simulated",
        "pilot": "",
        "method": "weighted",
        "require_budget": False,
        "reference_height_m": D(1),
        "observations": tuple(observations),
        "sites": tuple(Site(name=name, b=D(-300)) for name in sites),
        "instruments": tuple(Instrument(name=name, institute=f"Lab {name}") for name in names),
        "participants": tuple(
            Participant(name=f"Lab {name}", nmi_or_di=name not in not_nmi) for name in names
        ),
    }
    return NetworkSnapshot(**defaults | fields)


def random_observations(seed, instruments=6, sites=4, occupations=3):
    random = np.random.default_rng(seed)
    rows = []
    for i in range(instruments):
        u = random.uniform(2, 8)
        for night in range(occupations):
            site = (i + night) % sites
            g = round(40 * site + random.normal(0, u), 1)
            r = None if i % 3 == 0 else round(random.uniform(0.5, 2), 1)
            stated = round(u + random.uniform(0, 1), 1)
            rows.append(observation(f"I{i}", f"S{site}", g, stated, r, night))
    return rows


def covariance_of(snapshot):
    rows = snapshot.observations
    shared = {}
    for row in rows:
        u, r = float(row.u), float(row.reproducibility or 0)
        term = max(0, u**2 - r**2) if r else float(snapshot.correlation) * u**2
        shared[row.instrument] = min(term, shared.get(row.instrument, np.inf))
    V = np.array(
        [[shared[a.instrument] * (a.instrument == b.instrument) for b in rows] for a in rows]
    )
    np.fill_diagonal(V, [float(row.u) ** 2 for row in rows])
    return V


def design_matrix(snapshot):
    return np.array(
        [
            [row.site == site.name for site in snapshot.sites]
            + [row.instrument == each.name for each in snapshot.instruments]
            for row in snapshot.observations
        ],
        dtype=float,
    )


def textbook_estimator(snapshot, method, members):
    """The matrices that take the observations, and the constraint's d, to (sites, biases)."""
    X, V, sites = design_matrix(snapshot), covariance_of(snapshot), len(snapshot.sites)
    W = np.linalg.inv(V if method == "correlated" else np.diag(V.diagonal()))
    c = np.array([each.name in members for each in snapshot.instruments], dtype=float)
    if method != "unweighted":
        c /= V.diagonal() @ X[:, sites:] / X[:, sites:].sum(axis=0)
    row = np.concatenate((np.zeros(sites), c / c.sum()))[None]
    inverse = np.linalg.inv(np.block([[X.T @ W @ X, row.T], [row, np.zeros((1, 1))]]))
    return inverse[:-1, :-1] @ X.T @ W, inverse[:-1, -1], c / c.sum()
