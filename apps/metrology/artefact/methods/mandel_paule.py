"""The random-effects mean with the τ² that makes the results consistent."""

from apps.metrology.artefact.dark_uncertainty import TauSquared, mandel_paule
from apps.metrology.artefact.methods.base import EXCESS_SCATTER
from apps.metrology.artefact.methods.random_effects import RandomEffects


class MandelPaule(RandomEffects):
    position = 40

    def tau_estimator(self) -> TauSquared:
        return mandel_paule


METHOD = MandelPaule(
    key="mandel-paule",
    label="Mandel–Paule",
    purpose=EXCESS_SCATTER,
    description="A random-effects mean. The dark uncertainty τ is the one that brings "
    "chi-squared down to its degrees of freedom. Each result weighs 1/(u² + τ²), and τ is "
    "part of the uncertainty of each degree of equivalence.",
)
