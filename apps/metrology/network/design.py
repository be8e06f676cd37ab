"""The network design and its methods."""

from apps.metrology.design import Design, Method
from apps.metrology.network.evaluation import evaluate_network, repeat
from apps.metrology.network.facts import facts
from apps.metrology.network.result import NetworkResult
from apps.metrology.network.snapshot import NetworkSnapshot

NETWORK = Design(
    key="network",
    label="Network of gravimeters",
    snapshot_type=NetworkSnapshot,
    result_type=NetworkResult,
    default_method="weighted",
    evaluate=evaluate_network,
    facts=facts,
    repeat=repeat,
    methods=(
        Method(
            key="unweighted",
            label="Unweighted constraint",
            description="A least-squares fit of one value for each site and one bias for each "
            "instrument, in which an observation weighs 1/u². Every instrument in the reference "
            "has the same share in fixing the level. The uncertainties are propagated from the "
            "full covariance of the observations and are not rescaled by the fit.",
        ),
        Method(
            key="weighted",
            label="Weighted constraint",
            description="A least-squares fit of one value for each site and one bias for each "
            "instrument, in which an observation weighs 1/u². An instrument's share in fixing the "
            "level is inversely proportional to the mean of its u². The uncertainties are "
            "propagated from the full covariance of the observations and are not rescaled by the "
            "fit.",
        ),
        Method(
            key="correlated",
            label="Correlated observations",
            description="A generalised least-squares fit of one value for each site and one bias "
            "for each instrument. It allows for the error that an instrument's observations have "
            "in common, so differences between sites weigh by reproducibility. An instrument's "
            "share in fixing the level is inversely proportional to the mean of its u². The "
            "uncertainties are not rescaled by the fit.",
        ),
    ),
)
