import pytest

from apps.records.downloads import attachment, download
from apps.records.models import StoredFile


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        ("../../etc/passwd", "passwd"),
        ("C:\\data\\results.csv", "results.csv"),
        ('a"\r\nSet-Cookie: x.csv', 'a"Set-Cookie: x.csv'),
        ("výsledky µ.csv", "výsledky µ.csv"),
        ("", "file"),
    ],
)
def test_a_files_name_is_only_a_label(db, given, kept):
    stored = StoredFile.store(given, b"data")
    assert stored.name == kept
    assert stored.path.endswith(stored.pk.hex)
    answer = download(stored)
    assert answer["Content-Disposition"].startswith("attachment;")
    assert b"".join(answer) == b"data"


def test_a_made_files_name_stays_in_its_header():
    assert attachment("a/b\n.csv", b"")["Content-Disposition"] == 'attachment; filename="a_b_.csv"'
