"""The demo's first start, and its memory once it is idle."""

import statistics
import subprocess
import time

import requests

from apps.examples import CASES
from benchmarks.site.servers import children, megabytes, scratch_folder
from benchmarks.timing import begin, measure, report
from tests.processes import KEYCOMP, launched

_STARTS = 3
_SETTLING_SECONDS = 35  # by then the worker has done its sweeps of jobs and of mail


def run() -> None:
    begin("keycomp demo")
    with scratch_folder() as folder:
        command = [KEYCOMP, "report", str(CASES / "ccauv-v-k5"), "--out", str(folder / "k5.pdf")]
        pdf = measure(lambda: subprocess.run(command, check=True, capture_output=True), 3).wall
        seconds = []
        for number in range(1, _STARTS + 1):
            started = time.perf_counter()
            with launched("demo", folder / str(number)) as site:
                requests.get(f"{site.url}/demo/", timeout=60).raise_for_status()
                seconds.append(time.perf_counter() - started)
                time.sleep(_SETTLING_SECONDS * (number == _STARTS))
                processes = [site.process.pid, *children(site.process.pid)]
                memory = sum(megabytes(pid, "VmRSS") for pid in processes)
    start = statistics.median(seconds)
    report("First start, until it answers", start, "s", at_most=30)
    remark = f"that takes {pdf:.2f} s"
    report("The same, against `keycomp report` of K5", start / pdf, "×", at_most=4, remark=remark)
    report(f"Idle: memory of all {len(processes)} processes", memory, "MB", at_most=500)
