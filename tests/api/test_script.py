"""The script in docs/api.md, against a live server."""

import os
import re
import subprocess
import sys

from apps.accounts.tokens import issue_token
from apps.comparisons.stages import Stage
from tests.api.test_submitting import DOCS
from tests.cast import Cast


def test_the_laboratorys_script_submits_and_fetches_its_receipt(live_server, tmp_path):
    cast = Cast("artefact")
    cast.jump_to(Stage.MEASUREMENT)
    script, _ = re.findall("```python\n(.*?)```", DOCS.read_text(), re.S)
    (tmp_path / "submit.py").write_text(script)
    token = issue_token(cast.users["alpha"], "script")

    def run(value):
        (tmp_path / "r.csv").write_text(f"series,point,value,U,k\nphase,10,{value},0.2,2\n")
        return subprocess.run(
            [
                sys.executable,
                "submit.py",
                live_server.url,
                "TEST-K1",
                "Alpha",
                "r.csv",
                "--acknowledge",
            ],
            env=os.environ | {"KEYCOMP_TOKEN": token, "no_proxy": "localhost"},
            cwd=tmp_path,
            capture_output=True,
            text=True,
        )

    assert "r.csv, row 2, column C" in run("oops").stderr
    done = run("179.980")
    assert done.returncode == 0, done.stderr
    submission = cast.comparison.submissions.get()
    assert submission.sha256 in done.stdout
    assert '"179.980"' in (tmp_path / f"record-{submission.pk}.json").read_text()
