"""Putting a version's files in storage, all or none, and vouching for them."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from django.core.files.storage import default_storage
from django.db.models import Prefetch

from apps.comparisons.extensions import Vouched
from apps.comparisons.models import Comparison
from apps.comparisons.viewer import Viewer
from apps.records.models import StoredFile
from apps.reports.models import ReportFile, ReportVersion

if TYPE_CHECKING:
    from apps.reports.package.release import ReleaseFile


@dataclass
class Written:
    """A version whose bytes are in storage, and whose rows are not yet saved."""

    version: ReportVersion
    rows: list[ReportFile] = field(default_factory=list)
    new: list[StoredFile] = field(default_factory=list)

    def save(self) -> None:
        StoredFile.objects.bulk_create(self.new)
        self.version.save()
        ReportFile.objects.bulk_create(self.rows)

    def store_as_preview(self, viewer: Viewer) -> str:
        with self.or_nothing():
            self.save()
        return self.version.get_absolute_url()

    def discard(self) -> None:
        for stored in self.new:
            with suppress(OSError):  # no row names it, so it can only waste space
                default_storage.delete(stored.path)

    @contextmanager
    def or_nothing(self) -> Iterator[None]:
        try:
            yield
        except BaseException:
            self.discard()
            raise


def write(version: ReportVersion, files: Sequence["ReleaseFile"]) -> Written:
    institutes = {one.name: one for one in version.comparison.participants.all()}
    written = Written(version)
    with written.or_nothing():
        for file in files:
            stored = _kept_already(file.name, file.content) if file.kind == "asset" else None
            if stored is None:
                stored = StoredFile.write(file.name, file.content)
                written.new.append(stored)
            row = ReportFile(
                version=version,
                format=file.kind,
                file=stored,
                content_type=file.content_type,
                participant=institutes[file.participant] if file.participant else None,
            )
            written.rows.append(row)
    return written


def release_copy(version: ReportVersion, previewed: Sequence[ReportFile]) -> str:
    """Save `version` with the very files of a preview. Returns its digest."""
    copies = [
        ReportFile(version=version, format=row.format, file=row.file, content_type=row.content_type)
        for row in previewed
    ]
    Written(version, copies).save()
    return digest(version, copies)


def _kept_already(name: str, content: bytes) -> StoredFile | None:
    """Every version has the same 5 MB of plotly, until the software changes."""
    sha256 = hashlib.sha256(content).hexdigest()
    same = ReportFile.objects.filter(format="asset", file__name=name, file__sha256=sha256)
    row = same.select_related("file").last()
    return row.file if row and row.file.is_intact() else None


def digest(version: ReportVersion, rows: Sequence[ReportFile]) -> str:
    content = [
        [version.kind, version.number, version.place, version.plan, version.run_id],
        [version.method, version.candidates, version.changes, version.confidential_changes],
        [version.anchors, version.audit_head, version.doi],
        sorted([row.file.name, row.file.sha256, row.format, row.content_type] for row in rows),
    ]
    return hashlib.sha256(json.dumps(content, default=str).encode()).hexdigest()


def vouched(comparison: Comparison) -> Iterator[Vouched]:
    files = Prefetch("files", ReportFile.objects.select_related("file"))
    for version in comparison.report_versions.filter(is_preview=False).prefetch_related(files):
        rows = list(version.files.all())
        yield Vouched(version.pk, str(version), digest(version, rows), [row.file for row in rows])
