"""The hierarchical model with Gaussian effects."""

from apps.metrology.artefact.bayes.effects import Gaussian
from apps.metrology.artefact.methods.base import EXCESS_SCATTER
from apps.metrology.artefact.methods.hierarchical import SUMMARY, Hierarchical


class BayesGauss(Hierarchical):
    position = 82
    effects = Gaussian()


METHOD = BayesGauss(
    key="bayes-gauss",
    label="Bayesian with Gaussian effects",
    purpose=EXCESS_SCATTER,
    description="Each result is the true value μ, plus a Gaussian laboratory effect of standard "
    f"deviation τ, plus its own error. {SUMMARY}",
)
