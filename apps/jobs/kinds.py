from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.metrology.design import Progress

# Stores a job's outcome, and returns the address of the page that shows it.
Store = Callable[[Viewer], str]


@dataclass(frozen=True)
class JobKind:
    """Long work in two steps, so that it takes effect once or not at all.

    `work(viewer, arguments, progress)` holds no lock, changes nothing, and may run twice. The
    `Store` that it returns runs inside `writing`, in the transaction that marks the job done.
    Either may raise InputError, whose messages those with `seen_with` will read.
    """

    name: str
    title: str
    action: Action
    seen_with: Action
    work: Callable[[Viewer, dict[str, Any], Progress], Store]
    # The name of the page where the cause of a failure can be mended.
    back: str = ""


# Filled by each app's hooks.py.
KINDS: dict[str, JobKind] = {}
