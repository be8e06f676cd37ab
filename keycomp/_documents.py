"""Writing a comparison's documents, and verifying its data package."""

import datetime
from collections.abc import Iterable
from pathlib import Path

from apps.metrology.errors import InputError
from apps.metrology.evaluation import DESIGNS
from apps.metrology.snapshot import Snapshot
from apps.reports.package.verdict import Verdict
from keycomp._comparison import snapshot_of
from keycomp._questions import FilePath

EDITIONS = ("draft-a", "draft-b", "final", "protocol")

_DOCUMENTS = (".pdf", ".docx", ".html")
_ENDINGS = (*_DOCUMENTS, ".xlsx", ".zip")


def write_report(
    comparison: Snapshot | FilePath,
    out: FilePath,
    method: str | None = None,
    *,
    edition: str | None = None,
    statement: str | None = None,
    font_dirs: Iterable[FilePath] = (),
) -> Path:
    """Write the report to `out`, in the format of its ending: .pdf, .docx or .html.

    .xlsx gives the KCDB workbook, and .zip the data package. `edition` is "draft-a", "draft-b",
    "final" or "protocol"; by default it is a preview of Draft B. `statement` names a participant,
    whose one-page statement is written instead. Raises InputError.
    """
    from apps.reports.contents.edition import Edition
    from keycomp._rendering import content_of

    out = Path(out)
    check_request(comparison, out, edition, statement)
    snapshot = snapshot_of(comparison)
    chosen = Edition(
        stage=edition or "draft-b",  # type: ignore[arg-type]
        preview=edition is None,
        date=datetime.datetime.now(datetime.UTC).date(),
        method=DESIGNS[snapshot.design].method(method or snapshot.method).key,
    )
    content = content_of(snapshot, chosen, out.suffix.lower(), statement, [*map(Path, font_dirs)])
    try:
        out.write_bytes(content)
    except OSError as error:
        raise InputError(f"{out}: cannot be written: {error.strerror}.") from None
    return out


def check_request(
    comparison: Snapshot | FilePath, out: Path, edition: str | None, statement: str | None
) -> None:
    if edition not in (None, *EDITIONS):
        raise InputError(f"The edition must be one of {', '.join(EDITIONS)}, not {edition!r:.60}.")
    allowed = _DOCUMENTS if statement or edition == "protocol" else _ENDINGS
    if out.suffix.lower() not in allowed:
        raise InputError(f"{out}: the name must end in one of {', '.join(allowed)}.")
    if statement and edition == "protocol":
        raise InputError("A protocol has no results, so it has no --statement.")
    if not isinstance(comparison, Snapshot) and out.resolve() == Path(comparison).resolve():
        raise InputError(f"{out}: this is the input; choose another name.")


def verify(package: FilePath) -> Verdict:
    """Check a data package's hashes, evaluate its inputs again, and compare every figure.

    The verdict is true only if it is confirmed. Raises InputError if it is no data package.
    """
    from apps.reports.document.redaction import redact
    from apps.reports.package.verification import read_package, verify_files

    return redact(verify_files(read_package(Path(package))))
