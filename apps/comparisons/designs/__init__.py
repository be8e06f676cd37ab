"""What differs between designs in a comparison's set-up."""

from apps.comparisons.designs.artefact import ArtefactSetup
from apps.comparisons.designs.base import Setup
from apps.comparisons.designs.network import NetworkSetup
from apps.comparisons.models import Comparison

SETUPS: dict[str, Setup] = {"network": NetworkSetup(), "artefact": ArtefactSetup()}


def setup_of(comparison: Comparison) -> Setup:
    return SETUPS[comparison.design]
