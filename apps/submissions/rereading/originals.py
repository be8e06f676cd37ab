"""The files that a stored submission was read from."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from apps.metrology.budget import Budget
from apps.records.models import StoredFile
from apps.submissions import contents, sources
from apps.submissions.entry import Entry
from apps.submissions.models import Kind, Occasion, Submission

KEPT_AS_DOCUMENT = "{} is kept only as a document: none of its figures are read."


@dataclass(frozen=True)
class Originals:
    """A budget may have been added to that of the version before, whose files then count too."""

    versions: Sequence[Submission]
    typed: Sequence[Budget] = field(default=())  # taken over from a version that has no files

    @property
    def files(self) -> list[StoredFile]:
        return [file for version in self.versions for file in version.originals]

    @property
    def is_mapped(self) -> bool:
        return all(version.source for version in self.versions)

    @property
    def documents(self) -> set[str]:
        """The names of those that release 0.1.0 said it had not read."""
        return {
            file.name
            for version in self.versions
            for file in version.originals
            if KEPT_AS_DOCUMENT.format(file.name) in version.warnings
        }

    def entry(self) -> Entry:
        """The files, with the roles and changes that were stored for them."""
        parts = [
            ([(file.name, file.read()) for file in each.originals], sources.decode(each.source))
            for each in self.versions
        ]
        entry = Entry(files=[file for files, _ in parts for file in files])
        if self.is_mapped and (one := sources.combined(parts)):
            return replace(entry, mapping=one.mapping, fixes=one.fixes, date_order=one.date_order)
        return entry


def originals_of(submission: Submission) -> Originals:
    if submission.kind != Kind.BUDGET:
        return Originals([submission])
    same = Submission.objects.in_effect().filter(instrument=submission.instrument, kind=Kind.BUDGET)
    earlier = same.filter(version__lt=submission.version).first()
    if earlier is None or not _adds_to(submission, earlier):
        return Originals([submission])
    was_read = earlier.source or not earlier.software_version or earlier.occasion == Occasion.IMPORT
    if not (was_read and earlier.originals):
        return Originals([submission], contents.budgets_in(earlier))
    before = originals_of(earlier)
    return Originals([*before.versions, submission], before.typed)


def _adds_to(submission: Submission, earlier: Submission) -> bool:
    if source := sources.decode(submission.source):
        return source.kept > 0
    budgets, before = contents.budgets_in(submission), contents.budgets_in(earlier)
    hashes = {file.sha256 for file in submission.originals}
    sent_again = any(file.sha256 in hashes for file in earlier.originals)
    return not sent_again and 0 < len(before) < len(budgets) and budgets[: len(before)] == before
