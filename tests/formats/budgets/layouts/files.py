"""Sheets as CSV, .xlsx or .docx files."""

import io
from itertools import product
from xml.sax.saxutils import escape

import xlsxwriter

from tests.formats import makers
from tests.formats.budgets.layouts.style import Figure


def as_csv(sheets, style):
    [sheet] = sheets
    rows = [[sheet.title]] * bool(sheet.title) + sheet.rows
    width = max(map(len, rows)) * style.maybe(0.7)
    texts = [[*map(style.text, row), *[""] * (width - len(row))] for row in rows]
    return makers.as_text(texts, style.chance.choice(";;\t" if style.comma else ",,\t;"))


def as_xlsx(sheets, style):
    output, margin = io.BytesIO(), int(style.maybe(0.3))
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        for sheet in sheets:
            page, top = workbook.add_worksheet(), margin + 2 * bool(sheet.title)
            page.write_string(margin, margin, sheet.title)
            for row, column, rows, columns in sheet.merges:
                corner = top + row + rows - 1, margin + column + columns - 1
                page.merge_range(top + row, margin + column, *corner, "")
            for row, cells in enumerate(sheet.rows, top):
                for column, cell in enumerate(cells, margin):
                    if isinstance(cell, Figure):
                        value, code = _stored(cell)
                        page.write(row, column, value, workbook.add_format({"num_format": code}))
                    elif cell != "":
                        page.write(row, column, cell)
    return output.getvalue()


def _stored(figure):
    """The number and its format, which shows the unit."""
    code = f"0.{'0' * -figure.value.as_tuple().exponent}".removesuffix(".")
    if figure.unit == "%":
        return float(figure.value / 100), f"{code}%"
    return float(figure.value), f'{code}" {figure.unit}"' if figure.unit else code


def as_docx(sheets, style):
    return makers.word_xml("".join(_paragraph(s.title) + _table(s, style) for s in sheets))


def _paragraph(text):
    lines = escape(text).replace("\n", "</w:t><w:br/><w:t>")
    return f"<w:p><w:r><w:t>{lines}</w:t></w:r></w:p>"


def _table(sheet, style):
    settings, width = {}, max(map(len, sheet.rows))
    for top, left, rows, columns in sheet.merges:
        for row, column in product(range(top, top + rows), range(left, left + columns)):
            down = f'<w:vMerge w:val="{"continue" if row > top else "restart"}"/>' * (rows > 1)
            settings[row, column] = (
                f'<w:gridSpan w:val="{columns}"/>{down}' if column == left else None
            )
    lines = (
        "".join(
            f"<w:tc><w:tcPr>{own}</w:tcPr>{_paragraph(style.text(cell))}</w:tc>"
            for column, cell in enumerate([*cells, *[""] * (width - len(cells))])
            if (own := settings.get((row, column), "")) is not None
        )
        for row, cells in enumerate(sheet.rows)
    )
    return f"<w:tbl>{''.join(f'<w:tr>{line}</w:tr>' for line in lines)}</w:tbl>"


SAVERS = {"csv": as_csv, "xlsx": as_xlsx, "docx": as_docx}
