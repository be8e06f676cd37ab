"""The pilot's own PDF and Word file, released as the report beside the generated one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import msgspec

from apps.comparisons import audit
from apps.comparisons.models import Audience
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Hidden, Viewer, writing
from apps.metrology.errors import InputError
from apps.records.models import StoredFile
from apps.reports import freezing, plans
from apps.reports.contents.report import build_report
from apps.reports.document.blocks import Pages
from apps.reports.document.report import Report
from apps.reports.models import EDITED, ReportFile, ReportVersion
from apps.reports.uploads.inspection import Inspection
from apps.reports.uploads.missing import MissingFigure, missing_figures
from apps.reports.uploads.pdf import inspect_pdf
from apps.reports.uploads.word import inspect_word

_Edited = ReportFile.Edited
_File = tuple[str, bytes]
_MARKINGS = ("Preview, not released", "Confidential to the participants", "Simulated results")


@dataclass(frozen=True)
class Findings:
    """What the pilot must know of one edited file before releasing it."""

    format: str
    warnings: tuple[str, ...]
    disclosures: tuple[str, ...]
    sought: int  # reference values and degrees of equivalence
    missing: tuple[MissingFigure, ...]

    @property
    def label(self) -> str:
        return _Edited(self.format).label


def attach(
    viewer: Viewer, previewed: ReportVersion, pdf: _File, word: _File | None = None
) -> ReportVersion:
    """A new preview: the same generated files, with the edited ones and their `findings`."""
    viewer.require(Action.WRITE_REPORT)
    previews = ReportVersion.objects.visible_to(viewer).filter(is_preview=True, run__isnull=False)
    if (preview := previews.filter(pk=previewed.pk).first()) is None:
        raise Hidden
    plan = plans.decode(preview.plan)
    runs = plans.check(viewer, plan)
    plans.require_unchanged(viewer, plan, runs[0])
    read = {(_Edited.PDF, "pdf"): inspect_pdf(pdf[1], pdf[0])}
    if word:
        read[_Edited.WORD, "docx"] = inspect_word(word[1], word[0])
    edition = replace(plan.edition(preview.created_at.date(), ()), method=preview.method)
    report = build_report(runs[0].snapshot, [run.result for run in runs], edition)
    found = [_findings(report, kind, one) for (kind, _), one in read.items()]

    stem = f"{viewer.comparison.slug}-{plan.kind}-v{plan.number}-edited"
    version = _copy_of(viewer, preview)
    written = freezing.Written(version)
    with written.or_nothing():
        for (kind, ending), one in read.items():
            _add(written, kind, f"{stem}.{ending}", one.content)
        version.plan = replace(plan, edited=tuple(file.pk for file in written.new)).encode()
        _add(written, _Edited.FINDINGS, "findings.json", msgspec.json.encode(found))
        with writing(viewer, Action.WRITE_REPORT) as viewer:
            generated = preview.files.exclude(format__in=(*EDITED, _Edited.FINDINGS))
            written.rows += (_copy_of_row(version, row) for row in generated)
            written.save()
            text = f"Added its own edited files to a preview of {plan.kind.label}."
            audit.record(viewer, "prose", text, Audience.PILOT)
    return version


def findings(viewer: Viewer, preview: ReportVersion) -> Sequence[Findings]:
    """Empty for a release, and for a preview with no edited file."""
    rows = ReportFile.objects.visible_to(viewer).filter(version=preview, format=_Edited.FINDINGS)
    if (row := rows.first()) is None:
        return ()
    audit.record_opening(viewer, "a preview of the report")
    return msgspec.json.decode(row.file.read(), type=list[Findings])


def files_of(plan: plans.Plan) -> list[StoredFile]:
    found = StoredFile.objects.in_bulk(plan.edited)
    if len(found) < len(plan.edited):
        raise InputError("Your edited files were deleted with their preview. Upload them again.")
    return [found[pk] for pk in plan.edited]


def _findings(report: Report, kind: str, read: Inspection) -> Findings:
    sought, missing = missing_figures(report, read.text)
    words = " ".join(read.text.split())
    warnings = tuple(_warnings(report, words))
    if kind == _Edited.PDF and Pages.ELSEWHERE in words:
        warnings += ("It names an appendix, as the Word file does, without holding its pages.",)
    return Findings(kind, warnings, read.disclosures, sought, tuple(missing))


def _warnings(report: Report, words: str) -> Iterator[str]:
    if not words:
        yield "It holds no text that can be read, so nothing in it could be checked."
        return
    for marking in _MARKINGS:
        applies = any(one.startswith(marking) for one in report.markings)
        if marking in words and not applies:
            yield f"It says “{marking}”, which does not hold for this release. See its header."
        elif applies and marking not in words:
            yield f"It does not say “{marking}”, as each generated page does."
    if report.identifier not in words:
        yield f"It never names {report.identifier}. Is it the right file?"


def _copy_of(viewer: Viewer, preview: ReportVersion) -> ReportVersion:
    names = ("kind", "number", "run_id", "method", "candidates", "changes", "confidential_changes")
    same = {name: getattr(preview, name) for name in (*names, "warnings", "audit_head", "doi")}
    return ReportVersion(
        comparison=viewer.comparison, is_preview=True, author=viewer.person, **same
    )


def _copy_of_row(version: ReportVersion, row: ReportFile) -> ReportFile:
    names = ("format", "file_id", "content_type", "participant_id")
    return ReportFile(version=version, **{name: getattr(row, name) for name in names})


def _add(written: freezing.Written, kind: str, name: str, content: bytes) -> None:
    written.new.append(stored := StoredFile.write(name, content))
    opaque = "application/octet-stream"
    written.rows.append(
        ReportFile(version=written.version, format=kind, file=stored, content_type=opaque)
    )
