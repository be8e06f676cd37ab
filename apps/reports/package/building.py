"""The data package: the comparison folder, its results, and a manifest of hashes."""

import hashlib
import io
import json
import zipfile
from dataclasses import replace

from apps.formats.folder import write_folder
from apps.metrology.errors import InputError
from apps.metrology.result import Evaluation
from apps.metrology.snapshot import Snapshot
from apps.reports.contents.appendices import appended
from apps.reports.contents.designs import CONTENTS
from apps.reports.contents.edition import Edition
from apps.reports.contents.frame import markings
from apps.reports.contents.report import publishable
from apps.reports.document.redaction import redact
from apps.reports.package.published import FORMAT, MANIFEST, RESULTS, results_csv, results_json
from apps.reports.package.verification import verify_files

_README = """\
{identifier}: {edition}, {date}
{markings}

This is a KeyComp comparison folder, with the unrounded results of its evaluation.

comparison.toml, results/, budgets/ and the tables beside them are the inputs.
evaluation/ holds the results. u is a standard uncertainty; U is expanded ({coverage}).
{appendices}manifest.json holds the SHA-256 of every other file.

To evaluate the inputs again and check the results:  keycomp verify PACKAGE
"""
_APPENDED = "appendices/ holds the documents that are appended to the report.\n"


def build_package(snapshot: Snapshot, result: Evaluation, edition: Edition) -> bytes:
    """A zip that has been verified. The same arguments give the same bytes."""
    snapshot = redact(replace(publishable(snapshot, result), method=result.method))
    result, edition = redact(result), redact(edition)
    about = {
        "identifier": snapshot.identifier,
        "edition": edition.name,
        "date": edition.date.isoformat(),
        "markings": "; ".join(markings(snapshot, edition)),
    }
    files = write_folder(snapshot) | results_csv(result)
    files[RESULTS] = _json(results_json(result))
    appendices = {f"appendices/{name}": one for name, one in appended(edition).items()}
    files |= {path: one.content for path, one in appendices.items()}
    coverage = CONTENTS[result.design].coverage(result.method)
    readme = _README.format(**about, coverage=coverage, appendices=_APPENDED * bool(appendices))
    files["README.txt"] = readme.encode()
    files[MANIFEST] = _json(
        {
            "format": FORMAT,
            **about,
            "method": result.method,
            "doi": edition.doi,
            "audit_head": edition.audit_head,
            "software_version": edition.software_version,
            "appendices": [
                {"file": path, "title": one.title, "pages": one.pages}
                for path, one in appendices.items()
            ],
            "sha256": {path: hashlib.sha256(files[path]).hexdigest() for path in sorted(files)},
        }
    )
    if discrepancies := verify_files(files).discrepancies:
        raise InputError(
            "The results do not follow from the data package's inputs. Evaluate again.",
            *discrepancies[:5],
        )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for path in sorted(files):
            member = zipfile.ZipInfo(path, (*edition.date.timetuple()[:3], 0, 0, 0))
            member.external_attr = 0o644 << 16
            archive.writestr(member, files[path], zipfile.ZIP_DEFLATED)
    return content.getvalue()


def _json(content: object) -> bytes:
    return json.dumps(content, indent=1, ensure_ascii=False).encode() + b"\n"
