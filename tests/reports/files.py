"""Made-up PDF and Word files, as users would bring them."""

import io
import json

import docx
import pypdf
import typst


def pdf(*pages, author=""):
    source = b"""
    #set document(author: sys.inputs.author)
    #for words in json(bytes(sys.inputs.pages)) { page(words) }
    """
    inputs = {"pages": json.dumps(pages), "author": author}
    return typst.compile(source, sys_inputs=inputs, ignore_system_fonts=True)


def changed_pdf(content, change):
    writer, saved = pypdf.PdfWriter(clone_from=io.BytesIO(content)), io.BytesIO()
    change(writer)
    writer.write(saved)
    return saved.getvalue()


def changed_word(content, change):
    document, saved = docx.Document(content and io.BytesIO(content)), io.BytesIO()
    change(document)
    document.save(saved)
    return saved.getvalue()


def row_of(document, first, heading="d"):
    """The cells of the last row that starts so, in a table with such a column."""
    tables = [t for t in document.tables if any(c.text[:1] == heading for c in t.rows[0].cells)]
    return [row.cells for table in tables for row in table.rows if row.cells[0].text == first][-1]
