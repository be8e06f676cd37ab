import io
import subprocess
import sys
import zipfile
from dataclasses import replace

from apps.metrology.evaluation import evaluate
from apps.reports.contents.edition import Author
from apps.reports.package.release import build_release, file_stem
from tests.reports.documents import DRAFT_A, FINAL, THREE, artefacts, case, pdf_pages

ADDRESS = "somebody@lab.example.org"


def readable(file):
    if file.name.endswith(".pdf"):
        return "".join(pdf_pages(file.content)).encode() + file.content
    if file.content.startswith(b"PK"):
        archive = zipfile.ZipFile(io.BytesIO(file.content))
        return b"".join(map(archive.read, archive.namelist()))
    return file.content


def test_a_release_has_every_file_and_no_address():
    snapshot = case("coomet-m-g-s1")[0]
    snapshot = replace(
        snapshot,
        title=f"Ask {ADDRESS}",
        notes=(f"Ask {ADDRESS}.",),
        observations=tuple(replace(one, operators=ADDRESS) for one in snapshot.observations),
        instruments=tuple(replace(one, annex_a={"other": ADDRESS}) for one in snapshot.instruments),
    )
    prose = f"<{ADDRESS}> [us](mailto:{ADDRESS}) [form](https://example.org/?to={ADDRESS})"
    edition = replace(FINAL, prose={"discussion": prose}, authors=(Author(ADDRESS, ADDRESS),))
    shares = []
    release = build_release(
        snapshot, [evaluate(snapshot)], edition, lambda done, _: shares.append(done)
    )

    assert [(file.kind, file.participant) for file in release.files] == [
        *((kind, "") for kind in ("page", "asset", "asset", "asset", "pdf", "word", "html")),
        *(("kcdb", ""), ("package", ""), ("statement", "NSC IM"), ("statement", "INRIM")),
    ]
    assert release.files[4].name == "COOMET.M.G-S1-final-v1.pdf"
    assert release.files[4].content_type == "application/pdf"
    assert shares == sorted(shares)
    assert "pair_difference" in {anchor.id for anchor in release.anchors}
    for file in release.files:
        content = readable(file)
        assert b"lab.example.org" not in content, file.name
        assert file.kind == "asset" or b"removed]" in content, file.name


def test_a_preview_can_have_the_page_alone():
    snapshot = artefacts(THREE)
    release = build_release(snapshot, [evaluate(snapshot)], DRAFT_A, kinds=())
    assert {file.kind for file in release.files} == {"page", "asset"}


def test_file_names_are_safe():
    stem = file_stem(artefacts(THREE, identifier='../"计量"\r\n/x'), DRAFT_A)
    assert stem.isascii()
    assert stem.replace("-", "").isalnum()


def test_no_format_needs_django():
    check = "import sys, apps.reports.package.release; sys.exit('django' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check], check=False).returncode == 0
