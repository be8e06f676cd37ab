"""The results as a data package states them: unrounded, as JSON and as CSV."""

from dataclasses import replace
from typing import Any

from apps.formats.stored import dump_result
from apps.formats.tables import write_csv
from apps.metrology.result import Evaluation
from apps.reports.contents.designs import CONTENTS

MANIFEST = "manifest.json"
FORMAT = 1
RESULTS = "evaluation/results.json"
LINKED = "evaluation/linked_degrees_of_equivalence.csv"


def results_json(result: Evaluation) -> dict[str, Any]:
    """Whom the pilot suspected stays between it and them."""
    return dump_result(replace(result, suspects=()))


def results_csv(result: Evaluation) -> dict[str, bytes]:
    return {
        f"evaluation/{name}.csv": write_csv(listing)
        for name, listing in CONTENTS[result.design].listings(result).items()
    }
