"""KeyComp as its users install it: no checkout in sight, and none of the development tools."""

import json
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
import requests

from tests import processes
from tests.deploy.stack import ROOT

pytestmark = pytest.mark.installation


def uv(*words):
    command = [Path(sys.executable).with_name("uv"), "--quiet", "--system-certs", *words]
    subprocess.run(command, check=True)


@pytest.fixture
def install(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("PYTHONPATH", "PYTHONDONTWRITEBYTECODE", "DJANGO_SETTINGS_MODULE"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(processes, "KEYCOMP", str(tmp_path / "venv/bin/keycomp"))

    def install(source):
        uv("venv", "--python", sys.executable, "venv")
        uv("pip", "install", "--python", "venv", "--constraint", ROOT / "requirements.txt", source)

    return install


def check_report(ending, begins):
    [case] = Path("venv").glob("lib/*/site-packages/apps/examples/cases/coomet-m-g-s1")
    subprocess.run([processes.KEYCOMP, "report", case, "--out", f"report.{ending}"], check=True)
    assert Path(f"report.{ending}").read_bytes().lower().startswith(begins)


def check_library():
    script = """
import sys, keycomp
from pathlib import Path
assert Path(keycomp.__file__).is_relative_to(Path.cwd())
assert Path(keycomp.__file__).with_name("py.typed").exists()
keycomp.consensus([1.0, 1.2, 0.9], 0.1, "bayes-laplace").posterior_figure()
assert keycomp.verify(keycomp.write_report(keycomp.example("simulated-masses"), "package.zip"))
assert "django" not in sys.modules
"""
    subprocess.run([Path.cwd() / "venv/bin/python", "-c", script], check=True)


def check_page(site, url, words):
    assert Path(site.process.args[0]).is_relative_to(Path.cwd())
    page = requests.get(url).text
    assert words in page
    assets = re.findall(r'"(/static/[^"]+)"', page)
    assert "/static/css/keycomp.css" in assets
    for asset in [*assets, "/static/plotly/plotly.min.js"]:
        assert requests.get(site.url + asset).status_code == 200, asset


def check_serve():
    with processes.launched("serve", Path("served").resolve()) as site:
        link = site.wait_for(r"administrator's account: (\S+)")[1]
        check_page(site, link, "Create the administrator")
        check_page(site, f"{site.url}/manual/first-submission/", "/static/manual/")


def test_from_a_wheel(install):
    uv("build", "--out-dir", "dist", ROOT)  # by way of the source archive
    install(*Path("dist").glob("*.whl"))
    check_report("pdf", b"%pdf")
    check_library()
    check_serve()
    with processes.launched("demo", Path("demo").resolve()) as site:
        check_page(site, f"{site.url}/published/", "CCAUV.V-K5")
        assert json.loads((site.data_dir / "demo-accounts.json").read_text())


def test_from_a_git_url(install):
    """What is committed, that is."""
    install(f"git+{ROOT.as_uri()}")
    check_report("html", b"<!doctype html")
    check_serve()


# Between them, these use every library that KeyComp names.
_WITH_THE_LOWEST = [
    "tests/accounts",
    "tests/api/test_reference.py",
    "tests/config/test_services.py",
    "tests/mail/test_smtp.py",
    "tests/planning/test_feeds.py",
    "tests/released/test_fixtures.py",
    "tests/reports/test_previews.py",
]


def test_with_the_lowest_versions_that_it_allows(install):
    uv("venv", "--python", sys.executable, "venv")
    lowest = ["--resolution", "lowest-direct", "--requirement", ROOT / "pyproject.toml"]
    uv("pip", "install", "--python", "venv", *lowest, "--all-extras", "--editable", ROOT)
    imports = "import psycopg, storages.backends.s3, xlrd, apps.config.cli.web"
    subprocess.run(["venv/bin/python", "-c", imports], check=True)
    check_serve()

    # The tools come from this environment, behind the libraries under test.
    [libraries] = Path("venv").glob("lib/*/site-packages")
    (libraries / "tools.pth").write_text(sysconfig.get_path("purelib"))
    command = [Path("venv/bin/python").absolute(), "-m", "pytest", "-q", "-p", "no:cacheprovider"]
    answer = subprocess.run([*command, *_WITH_THE_LOWEST], cwd=ROOT, capture_output=True, text=True)
    assert answer.returncode == 0, answer.stdout[-6000:]
