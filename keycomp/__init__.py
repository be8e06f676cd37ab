"""KeyComp's evaluation for scripts and notebooks. It needs no Django and no database.

>>> import keycomp
>>> found = keycomp.consensus([10.1, 9.9, 10.0], [0.1, 0.1, 0.1], method="weighted-mean")
>>> round(found.value, 3), round(found.u, 3)
(10.0, 0.058)
"""

from importlib.util import find_spec

if not find_spec("apps.metrology"):
    raise ImportError(
        "Another package named “apps” hides the one that holds KeyComp's code. Start Python in "
        "another folder, or take that package off sys.path."
    )

from apps import __version__
from apps.metrology.artefact.advice import Advice
from apps.metrology.artefact.result import LaboratoryResult
from apps.metrology.errors import InputError
from apps.metrology.result import DegreeOfEquivalence
from apps.metrology.snapshot import Snapshot
from apps.reports.package.verdict import Verdict
from keycomp._comparison import evaluate, example, read_folder
from keycomp._consensus import consensus
from keycomp._documents import verify, write_report
from keycomp._evaluations import ArtefactResult, NetworkResult
from keycomp._questions import InputWarning, QuestionError
from keycomp._results import Consensus, PointResult
from keycomp._uncertainty_budgets import Budget, read_budget

__all__ = [
    "Advice",
    "ArtefactResult",
    "Budget",
    "Consensus",
    "DegreeOfEquivalence",
    "InputError",
    "InputWarning",
    "LaboratoryResult",
    "NetworkResult",
    "PointResult",
    "QuestionError",
    "Snapshot",
    "Verdict",
    "__version__",
    "consensus",
    "evaluate",
    "example",
    "read_budget",
    "read_folder",
    "verify",
    "write_report",
]
