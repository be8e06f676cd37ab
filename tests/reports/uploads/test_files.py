import io

import pypdf
import pytest
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from pypdf.annotations import Text
from pypdf.generic import DictionaryObject, NameObject, TextStringObject

from apps.metrology.errors import InputError
from apps.reports.render.word.markup import NAMESPACES, field
from apps.reports.uploads.pdf import copy_pages, inspect_pdf
from apps.reports.uploads.word import inspect_word
from tests.reports.files import changed_pdf, changed_word, pdf


def with_extras(writer):
    writer.add_attachment("raw.csv", b"unpublished readings")
    writer.add_annotation(0, Text(rect=(10, 10, 30, 30), text="A private remark"))


def with_script(writer):
    with_extras(writer)
    action = {"/S": NameObject("/JavaScript"), "/JS": TextStringObject("app.alert('hello');")}
    named = {NameObject(key): value for key, value in action.items()}
    writer.root_object[NameObject("/OpenAction")] = DictionaryObject(named)


def test_a_pdf_is_kept_as_it_is_and_what_it_holds_is_said():
    content = changed_pdf(pdf("Write to ann@example.org", "Two", author="Operator 1"), with_extras)
    read = inspect_pdf(content, "mine.pdf")
    assert (read.content, read.pages) == (content, 2)
    said = " ".join(read.disclosures)
    for words in ("one comment and one attached file", "“ann@example.org”", "author “Operator 1”"):
        assert words in said


def test_an_appendix_keeps_its_pages_and_nothing_else():
    read = copy_pages(changed_pdf(pdf("One", "Two", author="Operator 1"), with_script), "a.pdf")
    copy = pypdf.PdfReader(io.BytesIO(read.content))
    assert [page.extract_text().strip() for page in copy.pages] == ["One", "Two"]
    assert not copy.attachments
    assert not any("/Annots" in page for page in copy.pages)
    for gone in (b"Operator 1", b"JavaScript", b"private"):
        assert gone not in read.content
    assert "attached to it are left out" in " ".join(read.disclosures)


@pytest.mark.parametrize(
    ("read", "make", "cause"),
    [
        (inspect_pdf, lambda: changed_pdf(pdf("a"), with_script), "holds a script"),
        (inspect_pdf, lambda: changed_pdf(pdf("a"), lambda w: w.encrypt("x")), "password"),
        (copy_pages, lambda: pdf("a")[:300], "cannot be read as a PDF"),
        (copy_pages, lambda: b"<html>", "not a PDF"),
        (copy_pages, lambda: pdf(*"a" * 201), "has 201 pages"),
        (copy_pages, lambda: b"%PDF-" + bytes(11 * 2**20), "limit of 10 MB"),
        (inspect_word, lambda: pdf("a"), "not a Word file"),
    ],
)
def test_refusals_name_the_file_and_the_cause(read, make, cause):
    with pytest.raises(InputError, match=f"mine.*{cause}"):
        read(make(), "mine")


def paragraph_of(runs):
    return lambda document: document.element.body.insert(
        0, parse_xml(f"<w:p {NAMESPACES}>{runs}</w:p>")
    )


def test_a_word_file_reads_with_its_changes_accepted():
    def edit(document):
        paragraph_of(
            "<w:del><w:r><w:delText>1.1</w:delText></w:r></w:del><w:ins><w:r><w:t>2.2</w:t></w:r>"
            "</w:ins><w:r><w:rPr><w:vanish/></w:rPr><w:t>3.3</w:t></w:r>"
        )(document)
        document.add_comment(document.add_paragraph("Seen").runs, "A private remark")
        document.sections[0].header.paragraphs[0].text = "In the header"
        document.core_properties.last_modified_by = "Operator 1"

    read = inspect_word(changed_word(None, edit), "mine.docx")
    assert read.text.split() == ["2.2", "Seen", "In", "the", "header"]
    said = " ".join(read.disclosures)
    for words in ("two tracked", "one hidden passage", "one comment", "editor “Operator 1”"):
        assert words in said


def linking(kind):
    return lambda document: document.part.relate_to("https://example.org/a", kind, True)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (linking(RELATIONSHIP_TYPE.IMAGE), "fetches “https://example.org/a”"),
        (linking("http://schemas.microsoft.com/office/2006/relationships/vbaProject"), "macro"),
        (paragraph_of(field("INCLUDETEXT other.docx", "")), "field that fetches"),
    ],
)
def test_a_word_file_may_neither_run_nor_fetch(change, cause):
    inspect_word(changed_word(None, linking(RELATIONSHIP_TYPE.HYPERLINK)), "mine.docx")
    with pytest.raises(InputError, match=cause):
        inspect_word(changed_word(None, change), "mine.docx")
