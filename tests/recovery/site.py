"""A launched site as its users meet it, with a note of everything that it has acknowledged."""

import hashlib
import itertools
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import requests

from tests.processes import until
from tests.recovery.database import Database

_RESULTS = (
    "Date,Time (from÷to),Gravimeter,Site,g@ measurement height /µGal,Measurement height / cm,"
    "VGG / µGal m-1,Standard uncertainty /µGal\n"
    "2026-03-10,18:00 - 06:00,AG-A,A,979622700.{:02d},127,-308.6,2.2\n"
)


class Site:
    """The comparison "open" takes Alpha's results. "one" and "two" are ready for Draft A."""

    def __init__(self, launched):
        self.launched, self.database = launched, Database(launched)
        self.acknowledged, self._numbers = [], itertools.count(1)
        seeded = subprocess.run(
            [sys.executable, "-m", "tests.recovery.seed"],
            env=launched.environment | {"KEYCOMP_DATA_DIR": str(launched.data_dir)},
            cwd=Path(__file__).parents[2],
            capture_output=True,
            text=True,
        )
        assert seeded.returncode == 0, seeded.stderr
        self.seed = json.loads(seeded.stdout)
        self.results = f"open/instruments/{self.seed['instrument']}/results/"

    def request(self, who, method, path, **options):
        headers = {"Authorization": f"Token {self.seed['tokens'][who]}"}
        url = f"{self.launched.url}/api/v1/comparisons/{path}"
        return requests.Request(method, url, headers=headers, **options).prepare()

    def send(self, request):
        with requests.Session() as session:
            session.trust_env = False
            return session.send(request, timeout=120)

    def call(self, who, method, path, **options):
        answer = self.send(self.request(who, method, path, **options))
        assert answer.ok, answer.text
        return answer

    def get(self, path, who="pilot"):
        return self.call(who, "GET", path).json()

    def page(self, who, path):
        return requests.get(
            self.launched.url + path, cookies={"sessionid": self.seed["sessions"][who]}
        ).text

    def upload(self):
        """A request with new results, not yet sent."""
        content = _RESULTS.format(next(self._numbers)).encode()
        form = {"acknowledged": True, "reason": "Measured again."}
        files = {"files": ("results.csv", content)}
        request = self.request("alpha", "POST", self.results, data=form, files=files)
        request.content = content
        return request

    def submit(self, upload=None):
        upload = upload or self.upload()
        answer = self.send(upload)
        assert answer.ok, answer.text
        self.acknowledged.append((answer.json(), upload.content))
        return answer.json()

    def check_submissions(self):
        """Each acknowledged one is there with its file, and there is no other."""
        listed = self.get("open/submissions/?kind=results", "alpha")["results"]
        assert {each["id"] for each in listed} == {each["id"] for each, _ in self.acknowledged}
        for receipt, content in self.acknowledged:
            address = f"open/submissions/{receipt['id']}/"
            record = self.call("alpha", "GET", f"{address}record/").content
            assert hashlib.sha256(record).hexdigest() == receipt["sha256"]
            [original] = self.get(address, "alpha")["originals"]
            assert self.call("alpha", "GET", f"open/originals/{original['id']}/").content == content

    def evaluate(self, slug):
        return self.call("pilot", "POST", f"{slug}/evaluation/runs/", json={}).json()

    def release(self, slug):
        plan = {"kind": "draft-a", "run_ids": [self.seed["runs"][slug]], "formats": ["package"]}
        return self.call("pilot", "POST", f"{slug}/reports/", json=plan).json()

    def finished(self, slug, job):
        address = f"{slug}/jobs/{job['id']}/"
        until(lambda: self.get(address)["state"] in ("done", "failed"))
        return self.get(address)

    def traces_of_release(self, slug):
        """The stage, and how many versions, audit entries and letters to Alpha tell of Draft A."""
        own = f"comparison_id IN (SELECT id FROM comparisons_comparison WHERE slug = '{slug}')"
        letters = f"\"to\" = 'alpha@example.org' AND subject LIKE '%{slug}%Draft A%'"
        return (
            self.get(f"{slug}/")["stage"],
            self.database.count(f"reports_reportversion WHERE {own}"),
            self.database.count(f"comparisons_auditentry WHERE {own} AND event = 'released'"),
            self.database.count(f"mail_letter WHERE {letters}"),
        )

    def check_release(self, slug, job):
        done = self.finished(slug, job)
        assert (done["state"], done["causes"]) == ("done", [])
        assert self.traces_of_release(slug) == ("draft-a", 1, 1, 1)
        [file] = self.get(f"{slug}/reports/{done['report_id']}/")["files"]
        content = self.call("pilot", "GET", f"{slug}/reports/files/{file['id']}/").content
        assert hashlib.sha256(content).hexdigest() == file["file"]["sha256"]

    def kill(self, name):
        os.kill(self.launched.pid(name), signal.SIGKILL)
