"""The report of CCAUV.V-K5 in each format, and its PDF with ten times the points.

Each figure comes from a new process, since Typst remembers what it has set before.
"""

import datetime
import multiprocessing
import resource
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from decimal import Decimal

from apps.examples import CASES
from apps.formats.folder import read_folder
from apps.metrology.artefact.points import Point
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.evaluation import evaluate
from apps.reports.contents.edition import Edition
from apps.reports.contents.report import build_report
from apps.reports.document.report import Report
from apps.reports.package.release import build_release
from apps.reports.render.html import render_html
from apps.reports.render.pdf import render_pdf
from apps.reports.render.word import render_word
from benchmarks.timing import Timing, measure, report, report_time

_EDITION = Edition(stage="final", date=datetime.date(2021, 1, 1))


def run() -> None:
    pdf, megabytes = _in_a_new_process(render_pdf, 1)
    report_time("CCAUV.V-K5 as PDF: read, evaluate, write, typeset", pdf, at_most=10)
    report("CCAUV.V-K5 as PDF: peak memory", megabytes, "MB", at_most=600)
    tenfold, megabytes = _in_a_new_process(render_pdf, 10)
    report_time("Ten times the points as PDF", tenfold)
    report(
        "Ten times the points: CPU time against the first", tenfold.cpu / pdf.cpu, "×", at_most=10
    )
    report("Ten times the points: peak memory", megabytes, "MB", at_most=1000)
    report_time("CCAUV.V-K5 as Word", _in_a_new_process(render_word, 1)[0])
    report_time("CCAUV.V-K5 as HTML", _in_a_new_process(render_html, 1)[0])
    release, megabytes = _in_a_new_process(None, 1)
    report_time("Every file of its release, with 14 statements", release)
    report("Every file of its release: peak memory", megabytes, "MB")


def _in_a_new_process(render: Callable[[Report], bytes] | None, times: int) -> tuple[Timing, float]:
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_measure, render, times).result()


def _measure(render: Callable[[Report], bytes] | None, times: int) -> tuple[Timing, float]:
    """With no renderer, the whole release."""

    def work() -> object:
        snapshot = _multiplied(times)
        results = [evaluate(snapshot)]
        if render is None:
            return build_release(snapshot, results, _EDITION)
        return render(build_report(snapshot, results, _EDITION))

    timing = measure(work, repeats=1, warm_up=False)
    unit = 1 if sys.platform == "darwin" else 1024
    return timing, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def _multiplied(times: int) -> ArtefactSnapshot:
    """Each copy of a point has other values, so that Typst cannot reuse a graph or a row."""
    snapshot = read_folder(CASES / "ccauv-v-k5")
    assert isinstance(snapshot, ArtefactSnapshot)
    step = Decimal("0.01")

    def number(point: Point) -> Decimal:
        assert isinstance(point, Decimal)
        return point

    copies = (
        replace(
            one, point=number(one.point) + copy * step, value=one.value + copy * (place % 7) * step
        )
        for place, one in enumerate(snapshot.results)
        for copy in range(1, times)
    )
    results = (*snapshot.results, *copies)
    return replace(
        snapshot, results=results, points=tuple(sorted({number(one.point) for one in results}))
    )
