"""How `keycomp budget` fares on generated files."""

import io
import json
from contextlib import redirect_stderr, redirect_stdout

from apps.config.cli import main
from tests.formats.budgets.layouts.cases import judge


def outcome(case, folder):
    """`right`, `asked` (a question or a refusal) or `misread`, and the details."""
    (path := folder / case.name).write_bytes(case.data)
    with redirect_stdout(io.StringIO()) as output, redirect_stderr(io.StringIO()) as errors:
        status = main(["budget", str(path), "--json"])
    if status:
        assert status == 2, errors.getvalue()
        return "asked", errors.getvalue()
    found = json.loads(output.getvalue())
    if found["questions"]:
        return "asked", found["questions"][0]
    wrong = judge(case, [(each["u"], each["unit"]) for each in found["budgets"]])
    return "misread" if wrong else "right", wrong
