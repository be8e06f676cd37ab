"""What can be said of the deployment's files without a Docker engine or a running systemd."""

import re
import shutil
import subprocess
import sys
import tomllib

import pytest

from tests.deploy.stack import ROOT, SERVICES
from tests.processes import KEYCOMP


def test_compose_follows_its_schema():
    schema = ["--builtin-schema", "vendor.compose-spec"]
    command = [sys.executable, "-m", "check_jsonschema", *schema, ROOT / "compose.yaml"]
    answer = subprocess.run(command, capture_output=True, text=True)
    assert answer.returncode == 0, answer.stdout


def test_only_the_proxy_is_exposed_and_every_lasting_service_is_checked():
    assert [name for name in SERVICES if "ports" in SERVICES[name]] == ["proxy"]
    assert [name for name in SERVICES if "healthcheck" not in SERVICES[name]] == ["migrate"]


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="systemd is not installed")
def test_systemd_understands_the_unit(tmp_path):
    text = (ROOT / "deploy/systemd/keycomp@.service").read_text()
    unit = tmp_path / "keycomp@web.service"
    unit.write_text(text.replace("/opt/keycomp/bin/keycomp", KEYCOMP))
    answer = subprocess.run(["systemd-analyze", "verify", unit], capture_output=True, text=True)
    assert (answer.returncode, "keycomp@" in answer.stderr) == (0, False), answer.stderr


def test_each_service_has_a_memory_limit_and_each_unit_an_alive_file_of_its_own():
    assert [name for name in SERVICES if "mem_limit" not in SERVICES[name]] == []
    unit = (ROOT / "deploy/systemd/keycomp@.service").read_text()
    assert re.search(r"^MemoryMax=\d", unit, re.MULTILINE)
    folder = re.search(r"^ExecStart=\S+ KEYCOMP_ALIVE_FILE=/run/(\S*%i)/", unit, re.MULTILINE)[1]
    assert f"RuntimeDirectory={folder}\n" in unit


def test_the_example_quotes_each_value_that_compose_could_expand():
    text = (ROOT / "deploy/keycomp.env.example").read_text()
    values = re.findall(r"^#?[A-Z0-9_]+=(.*)", text, re.MULTILINE)
    assert len(values) > 10
    assert [value for value in values if not re.fullmatch(r"[01]|'[^']*'", value)] == []


def test_the_manual_names_every_variable():
    sources = [*(ROOT / "apps").rglob("*.py"), ROOT / "compose.yaml", ROOT / "deploy/Caddyfile"]
    used = set(re.findall(r"\bKEYCOMP_[A-Z0-9_]+", "".join(path.read_text() for path in sources)))
    named = set(re.findall(r"KEYCOMP_[A-Z0-9_]+", (ROOT / "docs/hosting.md").read_text()))
    assert used - named == {"KEYCOMP_DEMO", "KEYCOMP_SOCKET"}  # the launcher's own
    assert named <= used


def test_the_image_is_built_from_all_that_the_wheel_holds():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    packed = project["tool"]["hatch"]["build"]["targets"]["wheel"]["only-include"]
    lines = (ROOT / "deploy/Dockerfile.dockerignore").read_text().splitlines()
    assert {f"!{folder}" for folder in packed} <= set(lines)
