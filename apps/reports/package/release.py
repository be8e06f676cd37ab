"""Every file of a release, made in memory, so that the site can store all of them or none."""

import re
from collections.abc import Callable, Collection, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import Literal, get_args

import typst

from apps.metrology.design import Progress
from apps.metrology.result import Evaluation
from apps.metrology.snapshot import Snapshot
from apps.reports.contents.edition import Edition
from apps.reports.contents.kcdb import build_workbook
from apps.reports.contents.report import build_report, chosen_result
from apps.reports.contents.statement import build_statements
from apps.reports.document.anchors import Anchor, anchor
from apps.reports.document.report import list_anchors
from apps.reports.package.building import build_package
from apps.reports.render.html import PAGE, render_bundle, render_html
from apps.reports.render.pdf import render_pdf
from apps.reports.render.pdf.fonts import load_fonts
from apps.reports.render.word import render_word
from apps.reports.render.workbook import render_workbook

Kind = Literal[
    "page", "asset", "html", "pdf", "word", "kcdb", "package", "statement",
    "edited-pdf", "edited-word",
]  # fmt: skip

_THREADS = 2
_CONTENT_TYPES = {
    "html": "text/html; charset=utf-8",
    "css": "text/css; charset=utf-8",
    "js": "text/javascript; charset=utf-8",
    "png": "image/png",
    "jpg": "image/jpeg",
    "pdf": "application/pdf",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "zip": "application/zip",
}


@dataclass(frozen=True)
class ReleaseFile:
    """The "page" links to its "asset" files by their bare names; the others are downloads."""

    name: str  # ASCII, with no folder
    kind: Kind
    content: bytes
    participant: str = ""  # whose statement it is

    @property
    def content_type(self) -> str:
        return _CONTENT_TYPES[self.name.rpartition(".")[2]]


@dataclass(frozen=True)
class Release:
    files: tuple[ReleaseFile, ...]
    anchors: tuple[Anchor, ...]


@dataclass(frozen=True)
class _Job:
    name: str
    kind: Kind
    make: Callable[[], bytes]
    participant: str = ""


def build_release(
    snapshot: Snapshot,
    results: Sequence[Evaluation],
    edition: Edition,
    progress: Progress = lambda done, doing: None,
    fonts: typst.Fonts | None = None,
    kinds: Collection[Kind] = get_args(Kind),
) -> Release:
    """The page with its assets, and the downloads of these `kinds`.

    Raises InputError, for the pilot's eyes, if any one file cannot be made.
    """
    progress(0.0, "Writing the report")
    report = build_report(snapshot, results, edition)
    result = chosen_result(snapshot, results, edition)
    stem = file_stem(snapshot, edition)
    if {"pdf", "word", "statement"}.intersection(kinds):
        fonts = fonts or load_fonts()
    # Typst works without the interpreter's lock, so its files are made beside the others.
    jobs = [
        _Job(f"{stem}.pdf", "pdf", lambda: render_pdf(report, fonts)),
        _Job(f"{stem}.docx", "word", lambda: render_word(report, fonts)),
        _Job(f"{stem}.html", "html", lambda: render_html(report)),
        _Job(
            f"{stem}-kcdb.xlsx",
            "kcdb",
            lambda: render_workbook(build_workbook(snapshot, result, edition)),
        ),
        _Job(f"{stem}-data.zip", "package", lambda: build_package(snapshot, result, edition)),
    ]
    statements = build_statements(snapshot, result, edition) if "statement" in kinds else {}
    for place, (name, sheet) in enumerate(statements.items(), 1):
        file_name = f"{stem}-statement-{place}-{_ascii(name)}.pdf"
        jobs.append(_Job(file_name, "statement", partial(render_pdf, sheet, fonts), name))
    jobs = [job for job in jobs if job.kind in kinds]
    files = [
        ReleaseFile(name, "page" if name == PAGE else "asset", content)
        for name, content in render_bundle(report).items()
    ]
    with ThreadPoolExecutor(_THREADS) as pool:
        # On an error, map cancels the jobs that have not begun.
        contents = pool.map(lambda job: job.make(), jobs)
        for done, job in enumerate(jobs, 1):
            progress(done / (len(jobs) + 1), f"Writing {job.name}")
            files.append(ReleaseFile(job.name, job.kind, next(contents), job.participant))
    return Release(tuple(files), tuple(list_anchors(report)))


def file_stem(snapshot: Snapshot, edition: Edition) -> str:
    """Such as CCAUV.V-K5-draft-a-v2."""
    status = "-for-approval" * edition.for_approval + "-preview" * edition.preview
    return f"{_ascii(snapshot.identifier)}-{edition.stage}-v{edition.version}{status}"


def _ascii(name: str) -> str:
    return re.sub(r"^\W+|\.(?=\.)", "", anchor(name.replace(" ", "-"))) or "comparison"
