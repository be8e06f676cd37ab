"""From a plan to the renderers, and back. Only a worker imports this."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

import msgspec
from django.utils import timezone

from apps.comparisons.viewer import Viewer
from apps.evaluations.models import Run
from apps.metrology.design import Progress
from apps.metrology.snapshot import Snapshot
from apps.reports import changes, edited, manuscript
from apps.reports.contents.corrigendum import build_corrigendum
from apps.reports.contents.protocol import build_protocol
from apps.reports.contents.report import build_report
from apps.reports.document.redaction import REMOVED, redact
from apps.reports.document.report import Report
from apps.reports.models import ReportVersion
from apps.reports.package.release import Kind, ReleaseFile, build_release, file_stem
from apps.reports.plans import Plan
from apps.reports.reader import for_the_site
from apps.reports.render.html import PAGE, render_bundle
from apps.reports.render.pdf import render_pdf
from apps.reports.render.pdf.fonts import load_fonts, missing_fonts
from apps.reports.render.word import render_word

_TYPESET = ("pdf", "word", "statement")
_EDITED: tuple[Kind, ...] = ("edited-pdf", "edited-word")


def report_files(
    viewer: Viewer,
    version: ReportVersion,
    plan: Plan,
    runs: Sequence[Run],
    formats: Collection[Any],
    progress: Progress,
) -> Sequence[ReleaseFile]:
    """Also gives the unsaved `version` its changes, anchors and warnings."""
    progress(0.0, "Reading the results")
    changed = changes.since_last_release(viewer, plan, runs)
    version.changes, version.confidential_changes = changed.printed, changed.confidential
    edition = replace(
        plan.edition(timezone.now().date(), changed.printed),
        method=version.method,
        preview=version.is_preview,
        audit_head=version.audit_head,
    )
    snapshot, results = runs[0].snapshot, [run.result for run in runs]
    if version.is_preview:
        version.warnings = _addresses(plan)
        if missing := missing_fonts(build_report(snapshot, results, edition)):
            version.warnings += [f"The PDF and Word files cannot be made. {one}" for one in missing]
            formats = [name for name in formats if name not in _TYPESET]
    release = build_release(snapshot, results, edition, progress, kinds=formats)
    if version.takes_comments:
        version.anchors = msgspec.json.encode(release.anchors).decode()
    own = [
        ReleaseFile(file.name, kind, file.read())
        for kind, file in zip(_EDITED, edited.files_of(plan), strict=False)
    ]
    return for_the_site([*release.files, *own], version.takes_comments)


def protocol_files(
    version: ReportVersion, plan: Plan, snapshot: Snapshot, progress: Progress
) -> Sequence[ReleaseFile]:
    """With no mark of a preview: the very file that the pilot reads is the one that is issued."""
    version.changes = manuscript.read_lines(plan.note)
    version.warnings = _addresses(plan)
    edition = plan.edition(timezone.now().date(), version.changes)
    return _page_pdf_and_word(
        build_protocol(snapshot, edition), file_stem(snapshot, edition), progress
    )


def corrigendum_files(
    version: ReportVersion, plan: Plan, snapshot: Snapshot, final: ReportVersion, progress: Progress
) -> Sequence[ReleaseFile]:
    """Like a protocol's, they are published as they were previewed."""
    version.warnings = _addresses(plan)
    edition = plan.edition(timezone.now().date(), ())
    document = build_corrigendum(snapshot, edition, final.created_at.date(), final.current_doi)
    return _page_pdf_and_word(document, file_stem(snapshot, edition), progress)


def _page_pdf_and_word(document: Report, stem: str, progress: Progress) -> Sequence[ReleaseFile]:
    fonts = load_fonts()
    files = [
        ReleaseFile(name, "page" if name == PAGE else "asset", content)
        for name, content in render_bundle(document).items()
    ]
    progress(0.2, "Typesetting the PDF")
    files.append(ReleaseFile(f"{stem}.pdf", "pdf", render_pdf(document, fonts)))
    progress(0.6, "Writing the Word file")
    files.append(ReleaseFile(f"{stem}.docx", "word", render_word(document, fonts)))
    return for_the_site(files, is_discussed=False)


def _addresses(plan: Plan) -> list[str]:
    if REMOVED not in redact(plan).encode():
        return []
    return [f"Your text holds an e-mail address. Every file prints “{REMOVED}” in its place."]
