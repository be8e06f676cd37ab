"""What `keycomp evaluate` prints for each design."""

from collections.abc import Callable
from typing import Any

from apps.config.cli.artefact_tables import print_artefacts
from apps.config.cli.network_tables import print_network

# Each takes the result and its snapshot.
PRINTERS: dict[str, Callable[[Any, Any], None]] = {
    "network": print_network,
    "artefact": print_artefacts,
}
