"""`python -m tests.formats.budgets.layouts FIRST END` counts the outcomes of those seeds."""

import sys
import tempfile
from collections import Counter
from pathlib import Path

from tests.formats.budgets.layouts.cases import case
from tests.formats.budgets.layouts.outcomes import outcome

counts = Counter()
with tempfile.TemporaryDirectory() as folder:
    for made in map(case, range(*map(int, sys.argv[1:]))):
        name, details = outcome(made, Path(folder))
        counts[name] += 1
        if name == "misread":
            print(f"{made.name}: {details}")
print(", ".join(f"{counts[name]} {name}" for name in ("right", "asked", "misread")))
sys.exit(bool(counts["misread"]))
