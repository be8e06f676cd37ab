import io
from decimal import Decimal

import PIL.Image
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.metrology.errors import InputError
from apps.reports.document.anchors import anchor
from apps.reports.document.figure import read_picture
from apps.reports.document.markdown import escape_markdown, parse_markdown
from apps.reports.document.redaction import redact
from apps.reports.document.table import Cell, Table, columns, row
from apps.reports.document.text import Span, text, unstyled


def test_a_template_is_styled_and_its_values_are_not():
    assert text("*u*~ref~ {}", "*x*") == (
        Span("u", italic=True),
        Span("ref", subscript=True),
        Span(" "),
        Span("*x*"),
    )


def test_anchors_keep_their_spelling_for_ever():
    assert anchor("doe", "SE-phase", Decimal("12.50")) == "doe_SE-phase_12.5"
    assert anchor("doe", Decimal("1E+3")) == "doe_1000"


def test_different_names_give_different_anchors():
    names = ("a b", "a-b", "a_b", "a/b", "计", "量", "x" * 40, "x" * 41)
    assert len({anchor(name) for name in names}) == len(names)
    assert anchor("a", "b") != anchor("a_b")
    assert "example" not in anchor("pilot@example.org")


def test_numbers_are_padded_to_align_on_the_point():
    cells = (Decimal("1.25"), Decimal("10"), Cell(Decimal("-0.5"), starred=True), None)
    table = Table(columns=columns("d"), rows=tuple(row(cell) for cell in cells))
    assert table.padding(0) == ["*", ".00*", "0", ".00*"]


def test_small_numbers_can_be_written_with_a_power_of_ten():
    assert Cell(Decimal("-4.9E-8"), scientific=True).shown.split() == ["−4.9", "×", "10⁻⁸"]


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.text("ab1 .)*_`[]()<>#&;-+=~^|\\!:", min_size=1).filter(str.strip))
def test_an_escaped_name_survives_markdown(name):
    (paragraph,) = parse_markdown(escape_markdown(name))
    assert unstyled(paragraph.text) == " ".join(name.split())


def test_addresses_are_removed_and_other_at_signs_stay():
    cleaned = redact({"a": ("Ask first.last+x@lab.example.org.", "g@1.25 m", Decimal(1))})
    assert cleaned == {"a": ("Ask [address removed].", "g@1.25 m", Decimal(1))}


def test_a_picture_loses_its_metadata():
    content, exif = io.BytesIO(), PIL.Image.Exif()
    exif[315] = "pilot@example.org"
    PIL.Image.new("RGB", (3000, 30)).save(content, "JPEG", exif=exif)
    assert b"example.org" in content.getvalue()
    picture = read_picture(content.getvalue(), "site.jpg")
    assert (picture.ending, picture.width, picture.height) == ("jpg", 2400, 24)
    assert b"example.org" not in picture.content


@pytest.mark.parametrize("content", [b"", b"<svg/>", b"\x89PNG\r\n\x1a\n\0\0"])
def test_anything_else_is_refused_by_name(content):
    with pytest.raises(InputError, match=r"site\.png: this is not"):
        read_picture(content, "site.png")


@pytest.mark.parametrize(
    "source",
    ["*" * 2000 + "a" + "*" * 2000, f"[a](https://e.org/{'a' * 9000})"],
    ids=["nested", "link"],
)
def test_prose_that_no_format_could_take_stays_as_typed(source):
    (block,) = parse_markdown(source)
    assert block.text in (source, (Span(source),))


def test_prose_has_subscripts_and_superscripts():
    (paragraph,) = parse_markdown("*u*~c~ is 10^−8^ at ~5 to ~10 Hz, x\\^2^")
    assert paragraph.text == (
        Span("u", italic=True),
        Span("c", subscript=True),
        Span(" is 10"),
        Span("−8", superscript=True),
        Span(" at ~5 to ~10 Hz, x^2^"),
    )
    (table,) = parse_markdown("| a |\n|---|\n| 10^3^ |")
    assert table.rows[0].cells[0].shown == "10^3^"
