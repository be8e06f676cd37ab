"""The hierarchical model with Laplace effects."""

from apps.metrology.artefact.bayes.effects import Laplace
from apps.metrology.artefact.methods.base import OUTLIERS
from apps.metrology.artefact.methods.hierarchical import SUMMARY, Hierarchical


class BayesLaplace(Hierarchical):
    position = 84
    effects = Laplace()


METHOD = BayesLaplace(
    key="bayes-laplace",
    label="Bayesian with Laplace effects",
    purpose=OUTLIERS,
    description="Each result is the true value μ, plus a laboratory effect of standard deviation "
    "τ, plus its own error. The effects follow the Laplace distribution, whose long tails let an "
    f"outlier pull less. {SUMMARY}",
)
