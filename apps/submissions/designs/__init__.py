"""What differs between designs in Annex A, the results and the budgets."""

from apps.comparisons.models import Comparison
from apps.submissions.designs.artefact import ArtefactAnnexes
from apps.submissions.designs.base import Annexes
from apps.submissions.designs.network import NetworkAnnexes

ANNEXES: dict[str, Annexes] = {"network": NetworkAnnexes(), "artefact": ArtefactAnnexes()}


def annexes_of(comparison: Comparison) -> Annexes:
    return ANNEXES[comparison.design]
