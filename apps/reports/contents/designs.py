"""The contents of each design, by the design's key."""

from apps.reports.contents.artefact import ARTEFACT
from apps.reports.contents.network import NETWORK

CONTENTS = {"network": NETWORK, "artefact": ARTEFACT}
