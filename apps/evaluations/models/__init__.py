from apps.evaluations.models.inputs import Decision, Input, Revocation
from apps.evaluations.models.runs import ResultPart, Run, StoredSnapshot

__all__ = ["Decision", "Input", "ResultPart", "Revocation", "Run", "StoredSnapshot"]
