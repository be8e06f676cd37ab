import pytest

from apps.config.cli import main
from apps.examples import CASES
from tests.reports.documents import pdf_pages

FOLDER = str(CASES / "coomet-m-g-s1")


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("r.PDF", b"%PDF"),
        ("r.docx", b"PK"),
        ("r.html", b"<!doctype"),
        ("r.xlsx", b"PK"),
        ("r.zip", b"PK"),
    ],
)
def test_the_ending_picks_the_format(tmp_path, name, start):
    assert main(["report", FOLDER, "--out", str(tmp_path / name)]) == 0
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ([], "Preview, not released"),
        (["--edition", "draft-a"], "The candidate methods compared"),
        (["--edition", "protocol"], "Annex D"),
        (["--method", "unweighted"], "“Unweighted constraint”"),
        (["--statement", "INRIM"], "Statement of results: INRIM"),
    ],
)
def test_options(tmp_path, options, expected):
    assert main(["report", FOLDER, "--out", str(tmp_path / "r.pdf"), *options]) == 0
    assert expected in "".join(pdf_pages((tmp_path / "r.pdf").read_bytes()))


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("r.txt", [], "must end in one of .pdf"),
        ("r.xlsx", ["--edition", "protocol"], "must end in one of .pdf, .docx, .html."),
        ("absent/r.html", [], "cannot be written"),
        ("r.pdf", ["--method", "lcs"], "not a method of the network design"),
        ("r.pdf", ["--statement", "PTB"], "Choose from: NSC IM, INRIM"),
        ("r.pdf", ["--font-dir", "absent"], "font folder absent does not exist"),
    ],
)
def test_bad_input_writes_nothing(tmp_path, capsys, name, options, cause):
    assert main(["report", FOLDER, "--out", str(tmp_path / name), *options]) == 2
    assert cause in capsys.readouterr().err
    assert not any(tmp_path.iterdir())
