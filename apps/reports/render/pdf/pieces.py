"""Sets the tables and graphs of a very long report apart, to bound Typst's memory.

Typst holds every cell and label of a document until it has written it. So a long table is cut
into pages and a gallery into rows, a batch of these is set at a time, and the report places the
finished pieces. Their text can still be searched and copied, but is not tagged as a table.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any

from apps.reports.document.text import Span, plain
from apps.reports.render.paper import PAGE_HEIGHT, PAGE_WIDTH, SIDE_MARGIN
from apps.reports.render.widths import text_width

Json = dict[str, Any]

# In cells. A small graph takes as much memory as this many.
_GRAPH = 100
LARGEST_WHOLE = 60_000
_BATCH = 12_000
_SMALLEST_CUT = 600
_LINES_ON_A_PAGE = {False: 56, True: 34}  # by whether the page is turned


def set_apart(report: Json, compile_batch: Callable[[list[Json]], bytes]) -> dict[str, bytes]:
    """Replace the large blocks of a long report by pieces, and return the files that hold them."""
    sections = list(_sections(report["sections"]))
    if sum(_weight(block) for section in sections for block in section["blocks"]) <= LARGEST_WHOLE:
        return {}
    files: dict[str, bytes] = {}
    batch: list[Json] = []

    def name() -> str:
        return f"pieces-{len(files)}.pdf"

    def flush() -> None:
        if batch:
            files[name()] = compile_batch(batch)
            batch.clear()

    for section in sections:
        turned = section["landscape"]
        width = (PAGE_HEIGHT if turned else PAGE_WIDTH) - 2 * SIDE_MARGIN
        blocks, section["blocks"] = section["blocks"], []
        for block in blocks:
            if _weight(block) < _SMALLEST_CUT or not all(map(_stands_alone, _captioned(block))):
                section["blocks"].append(block)
                continue
            for piece in _cut(block, _LINES_ON_A_PAGE[turned]):
                batch.append({"width": width, "block": piece})
                anchors = [each["anchor"] for each in _captioned(piece) if each["anchor"]]
                alt = ", ".join(each["label"] for each in _captioned(piece))
                placed = {"file": name(), "page": len(batch), "anchors": anchors, "alt": alt}
                section["blocks"].append({"kind": "Piece", **placed})
                if sum(_weight(each["block"]) for each in batch) > _BATCH:
                    flush()
    flush()
    return files


def _sections(sections: list[Json]) -> Iterator[Json]:
    for section in sections:
        yield section
        yield from _sections(section["sections"])


def _weight(block: Json) -> int:
    if block["kind"] == "Table":
        return sum(len(part["cells"]) for part in block["parts"])
    return _GRAPH * len(block["figures"]) if block["kind"] == "Gallery" else 0


def _captioned(block: Json) -> list[Json]:
    return list(block.get("figures", [block]))


def _stands_alone(item: Json) -> bool:
    """A reference, a footnote or a picture needs the rest of the report."""
    spans = (*item["caption"], *item.get("note", ()))
    return "file" not in item and all(isinstance(span, Span) for span in spans)


def _cut(block: Json, most_lines: int) -> Iterator[Json]:
    if block["kind"] == "Gallery":
        figures = block["figures"]
        yield from (block | {"figures": figures[n : n + 2]} for n in range(0, len(figures), 2))
        return
    continued: Json = {}
    for part in block["parts"]:
        for page in _pages(part, most_lines):
            yield block | {"parts": [page]} | continued
            continued = {"anchor": "", "caption": plain("Continued.")}


def _pages(part: Json, most_lines: int) -> Iterator[Json]:
    widths, cells = part["widths"], part["cells"]
    count = len(widths)
    starts, lines = [0], 0
    for row in range(len(cells) // count):
        own = zip(cells[row * count : (row + 1) * count], widths, strict=True)
        needed = max(math.ceil(text_width(c) / w) if isinstance(c, str) else 1 for c, w in own) or 1
        if lines and lines + needed > most_lines:
            starts.append(row)
            lines = 0
        lines += needed
    for first, last in zip(starts, [*starts[1:], len(cells) // count], strict=True):
        ruled = [row - first for row in part["ruled"] if first <= row < last]
        yield part | {
            "cells": cells[first * count : last * count],
            "ruled": ruled,
            "breakable": False,
        }
