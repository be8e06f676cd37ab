"""The changes that a person makes to a mapping, and its reuse for another sheet."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from apps.formats.cells import fold
from apps.formats.mapping.model import HEADING, Block, Line, SheetMapping, Use
from apps.formats.mapping.view import BlockView, views, with_labels
from apps.formats.tables import Table


def changed(tables: Sequence[Table], mapping: SheetMapping, line: Line, use: Use) -> SheetMapping:
    """With a person's choice for one line. What was confirmed of the block's totals is not now."""
    block, use = mapping.blocks[line.block], replace(use, question="", confirmed=bool(use.role))
    if line.axis == "table":
        is_same = replace(block.use, question="", confirmed=True) == use
        block = replace(block, use=replace(use, confirmed=is_same))
    elif line.axis == "row":
        block = replace(_unconfirmed(block), rows={**block.rows, line.at: use})
    else:
        block = replace(_unconfirmed(block), columns={**block.columns, line.at: use})
    return _with_blocks(tables, mapping, line.block, 1, block)


def confirmed(tables: Sequence[Table], mapping: SheetMapping, line: Line) -> SheetMapping:
    """With a person's word that the line's role is right as it is."""
    return changed(tables, mapping, line, mapping.use(line))


def split(tables: Sequence[Table], mapping: SheetMapping, line: Line) -> SheetMapping:
    """With a new block from this row on. It starts with the same columns."""
    block = _unconfirmed(mapping.blocks[line.block])
    upper = {row: use for row, use in block.rows.items() if row < line.at}
    lower = {row: use for row, use in block.rows.items() if row >= line.at}
    if not upper or not lower:
        return mapping
    halves = (replace(block, rows=upper), replace(block, rows=lower))
    return _with_blocks(tables, mapping, line.block, 1, *halves)


def joined(tables: Sequence[Table], mapping: SheetMapping, number: int) -> SheetMapping:
    """With this block's rows added to the block above, if that is of the same table."""
    upper, lower = mapping.blocks[number - 1], mapping.blocks[number]
    if not number or upper.table != lower.table:
        return mapping
    alike = upper.across == lower.across
    block = replace(
        _unconfirmed(upper),
        rows={**upper.rows, **(lower.rows if alike else dict.fromkeys(lower.rows, Use()))},
        columns={**dict.fromkeys(lower.columns, Use()), **upper.columns},
    )
    return _with_blocks(tables, mapping, number - 1, 2, block)


def turned(tables: Sequence[Table], mapping: SheetMapping, number: int) -> SheetMapping:
    """With this block running the other way, and so with no roles yet."""
    block = _unconfirmed(mapping.blocks[number])
    rows, columns = dict.fromkeys(block.rows, Use()), dict.fromkeys(block.columns, Use())
    block = replace(block, across=not block.across, rows=rows, columns=columns)
    return _with_blocks(tables, mapping, number, 1, block)


def _unconfirmed(block: Block) -> Block:
    return replace(block, use=replace(block.use, confirmed=False))


def _with_blocks(
    tables: Sequence[Table], mapping: SheetMapping, start: int, count: int, *blocks: Block
) -> SheetMapping:
    new = with_labels(tables, replace(mapping, blocks=blocks)).blocks
    return replace(
        mapping, blocks=(*mapping.blocks[:start], *new, *mapping.blocks[start + count :])
    )


def carried_over(
    tables: Sequence[Table], proposal: SheetMapping, earlier: SheetMapping
) -> SheetMapping | None:
    """The proposal, with the earlier roles wherever a block has the same headings; or None.

    Items are known by their names, so rows may come and go. Nothing stays confirmed: hidden cells
    and totals that do not add up are asked about for each sheet.
    """
    if proposal.kind != earlier.kind:
        return None
    blocks, left = list(proposal.blocks), list(earlier.blocks)
    matched: set[int] = set()  # a block with no headings goes by those of the block above
    for view in views(tables, proposal):
        for was in left:
            if block := _like(view, was, view.number - 1 in matched):
                matched.add(view.number)
                blocks[view.number] = block
                left.remove(was)
                break
    if not matched:
        return None
    return with_labels(tables, replace(proposal, blocks=tuple(blocks)))


def _like(view: BlockView, was: Block, follows_match: bool) -> Block | None:
    same_way = view.block.across == was.across
    turned_view = BlockView(view.table, replace(view.block, across=was.across))
    proposed = turned_view.block.items
    names = {at: fold(turned_view.label(turned_view.item_line(at))) for at in proposed}
    if list(names.values()) == [fold(use.label) for use in was.items.values()]:
        items = dict(zip(names, map(_fresh, was.items.values()), strict=True))
    else:
        known = _by_label(was.items)
        items = {at: known.get(names[at], proposed[at] if same_way else Use()) for at in names}
    fields = {at: _fresh(was.fields.get(at, Use())) for at in turned_view.block.fields}
    rows, columns = (fields, items) if was.across else (items, fields)
    block = replace(was, table=view.block.table, use=_fresh(was.use), rows=rows, columns=columns)
    result = BlockView(view.table, block)
    fits = all(fold(result.label(result.field_line(at))) == fold(fields[at].label) for at in fields)
    return block if fits and (result.items_with(HEADING) or follows_match) else None


def _by_label(items: Mapping[int, Use]) -> dict[str, Use]:
    """The uses of the names that had only one."""
    uses: dict[str, set[Use]] = {}
    for use in items.values():
        uses.setdefault(fold(use.label), set()).add(_fresh(use))
    return {label: found.pop() for label, found in uses.items() if label and len(found) == 1}


def _fresh(use: Use) -> Use:
    return replace(use, confirmed=False)
