"""The random-effects mean with τ² by the method of moments."""

from apps.metrology.artefact.dark_uncertainty import TauSquared, dersimonian_laird
from apps.metrology.artefact.methods.base import EXCESS_SCATTER
from apps.metrology.artefact.methods.random_effects import RandomEffects


class DerSimonianLaird(RandomEffects):
    position = 30

    def tau_estimator(self) -> TauSquared:
        return dersimonian_laird


METHOD = DerSimonianLaird(
    key="dersimonian-laird",
    label="DerSimonian–Laird",
    purpose=EXCESS_SCATTER,
    description="A random-effects mean. Scatter beyond the stated uncertainties is "
    "ascribed to a dark uncertainty τ, estimated from the excess of chi-squared over its "
    "degrees of freedom. Each result weighs 1/(u² + τ²), and τ is part of the uncertainty "
    "of each degree of equivalence.",
)
