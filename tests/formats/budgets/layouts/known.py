"""The budget: simulated, and with no row so small that losing it would go unseen."""

import math
from dataclasses import dataclass

BANDS = ((10, 100), (100, 1000), (1000, 5000), (5000, 10000))  # Hz
DIVISORS = {"normal": 1, "k2": 2, "rectangular": 3**0.5, "triangular": 6**0.5, "arcsine": 2**0.5}


@dataclass(frozen=True)
class Component:
    name: str
    symbol: str
    group: int
    distribution: str
    dof: float
    # These three apply where the sheet gives each input in its own unit.
    estimate: float
    unit: str
    sensitivity: float
    contributions: tuple[float, ...]  # for each band

    @property
    def divisor(self):
        return DIVISORS[self.distribution]


COMPONENTS = (
    Component("standard", "δS", 0, "k2", 50, 10.02, "", 1, (3.15, 3.15, 4.45, 6.35)),
    Component("drift", "δD", 0, "rectangular", math.inf, 0, "", 1, (2.309,) * 4),
    Component("voltage", "δV", 0, "rectangular", 30, 1.25, "mV", 0.4, (2.771, 1.848, 3.464, 4.157)),
    Component("temperature", "δt", 1, "arcsine", math.inf, 23.1, "K", -2.5, (2.652,) * 4),
    Component("mounting", "δM", 1, "triangular", 12, 0, "", 1, (1.633, 2.041, 3.674, 5.307)),
    Component("noise", "δN", 1, "normal", 19, 0, "µV", 0.12, (4.32, 1.92, 2.16, 2.64)),
    Component("resolution", "δR", 2, "rectangular", math.inf, 0, "", -1, (2.887,) * 4),
    Component("repeatability", "δx", 2, "normal", 9, 0.7, "", 1, (1.87, 2.23, 3.81, 7.12)),
)


def combined(band, components=COMPONENTS):
    return math.hypot(*(each.contributions[band] for each in components))


def effective_dof(band):
    terms = (each.contributions[band] ** 4 / each.dof for each in COMPONENTS)
    return math.floor(combined(band) ** 4 / sum(terms))
