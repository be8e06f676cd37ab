"""Tables with three rules, a repeating head and numbers aligned on the point."""

from apps.reports.document.figure import SHADE
from apps.reports.document.text import Span
from apps.reports.render.paper import TABLE_TEXT
from apps.reports.render.widths import CELL_MARGIN, Part, indents
from apps.reports.render.word import markup
from apps.reports.render.word.markup import KEEP_WITH_NEXT, twips

_RULE = '<w:{} w:val="single" w:sz="{}" w:space="0" w:color="000000"/>'.format
_UNDERLINED = f"<w:tcBorders>{_RULE('bottom', 4)}</w:tcBorders>"
_OVERLINED = f"<w:tcBorders>{_RULE('top', 2)}</w:tcBorders>"
_SHADED = f'<w:shd w:val="clear" w:color="auto" w:fill="{SHADE[1:]}"/>'
_LOW = '<w:vAlign w:val="bottom"/>'
_RIGHT = '<w:jc w:val="right"/>'
_REACH = 1.5  # em


def table_markup(part: Part) -> str:
    table = part.table
    widths = [twips(width * TABLE_TEXT) for width in part.widths]
    paddings = [table.padding(i) if table.is_numeric(i) else None for i in range(len(widths))]
    lefts = [f'<w:ind w:left="{twips(em * TABLE_TEXT)}"/>' * bool(em) for em in indents(table)]
    rows = [_row(cells, head=True) for cells in _head(part, widths, lefts)]
    together = not part.breakable
    for place, row in enumerate(table.rows):
        last = place == len(table.rows) - 1
        keep = KEEP_WITH_NEXT * (bool(table.note) if last else together or place < 2 or row.heads)
        cells = (
            _cell(
                markup.styled_run(Span(cell.shown, bold=True))
                if row.heads
                else markup.run(cell.shown),
                width,
                _OVERLINED * row.ruled + _SHADED * cell.shaded,
                keep + (left if padding is None else _flush_right(padding[place])),
            )
            for cell, width, padding, left in zip(row.cells, widths, paddings, lefts, strict=True)
        )
        rows.append(_row("".join(cells)))
    edges = ("top", "left", "bottom", "right", "insideH", "insideV")
    rules = [_RULE(e, 4) for e in edges] if table.form else [_RULE("top", 8), _RULE("bottom", 8)]
    return frame(rows, widths, "".join(rules), CELL_MARGIN * TABLE_TEXT, 3.5 if table.form else 0.5)


def frame(rows: list[str], widths: list[int], rules: str, across: float, down: float) -> str:
    margins = "".join(
        f'<w:{edge} w:w="{twips(size)}" w:type="dxa"/>'
        for edge, size in (("top", down), ("left", across), ("bottom", down), ("right", across))
    )
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr><w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:tblBorders>{rules}'
        f'</w:tblBorders><w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar>'
        f"</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )


def _head(part: Part, widths: list[int], lefts: list[str]) -> list[str]:
    table = part.table
    groups, first = "", 0
    for name, span in table.groups():
        properties = f'<w:gridSpan w:val="{span}"/>' + _UNDERLINED * bool(name) + _LOW
        centred = KEEP_WITH_NEXT + '<w:jc w:val="center"/>'
        groups += _cell(markup.run(name), sum(widths[first : first + span]), properties, centred)
        first += span
    headings = "".join(
        _cell(
            "".join(map(markup.styled_run, column.heading)),
            width,
            _UNDERLINED + _LOW,
            KEEP_WITH_NEXT + (_RIGHT if table.is_numeric(index) else lefts[index]),
        )
        for index, (column, width) in enumerate(zip(table.columns, widths, strict=True))
    )
    return [groups, headings] if groups else [headings]


def _flush_right(padding: str) -> str:
    # In Times a digit or an asterisk is half an em wide, and a point a quarter.
    indent = (len(padding) / 2 - padding.count(".") / 4) * TABLE_TEXT
    # Where Times is replaced by a wider face, a number must reach left, and not break in two.
    reach = twips(_REACH * TABLE_TEXT)
    return f'<w:ind w:left="-{reach}" w:right="{twips(indent)}"/>' + _RIGHT


def _row(cells: str, head: bool = False) -> str:
    return f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * head}</w:trPr>{cells}</w:tr>"


def _cell(runs: str, width: int, of_cell: str, of_paragraph: str) -> str:
    return (
        f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{of_cell}</w:tcPr>'
        f"{markup.paragraph(runs, 'TableText', of_paragraph)}</w:tc>"
    )
