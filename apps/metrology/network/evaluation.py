from apps.metrology.network.result import NetworkResult
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.metrology.design import Progress


def evaluate_network(snapshot: NetworkSnapshot, method: str, progress: Progress) -> NetworkResult:
    raise NotImplementedError
