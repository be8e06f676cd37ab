"""What titles and notes say of the figures under them."""

import re
from collections.abc import Callable, Sequence

from apps.formats.problems import quote
from apps.formats.proposals.draft import Draft
from apps.formats.proposals.language import CONDITIONS

_K = re.compile(
    r"(?:coverage factor(?:,? \(?k\)?)? ?(?:[=:]|of|is)?|\bk ?[=:]|^k(?= ))"
    r" ?(\d{1,2}(?:[.,]\d+)?)\b",
    re.IGNORECASE,
)
_FOOTNOTE = re.compile(r"[*†‡¹²³⁴⁵ᵃᵇᶜ]|\(?\w\)|.*\b(except|above|below|otherwise)\b", re.IGNORECASE)
_CONDITION = re.compile(rf"(?:{CONDITIONS})\b", re.IGNORECASE)
_MOST_WORDS = 80


def notes_for(draft: Draft, drafts: Sequence[Draft]) -> list[list[str]]:
    """The block's own notes; then those of the rest of its table, and the table's title."""
    table = draft.view.table
    others = (each for each in drafts if each.view.table is table and each is not draft)
    rest = [text for each in others for text in each.notes.values()]
    return [list(draft.notes.values()), [*rest[:50], table.title[:500]]]


def take_k(draft: Draft, field: int, notes: Sequence[Sequence[str]]) -> None:
    """Give the field the coverage factor that the notes state, if they do."""
    for order, texts in enumerate(notes):
        found = {k.replace(",", "."): text for text in texts for k in _K.findall(text)}
        if found:
            k, text = next(iter(found.items()))
            draft.set(field, k=k)
            if len(found) > 1 or _FOOTNOTE.match(text) or (order and k != "2"):
                draft.ask(field, f"k = {k} is taken from {quote(text)}; confirm it, or change it")
            return


def noted_unit(notes: Sequence[Sequence[str]], fits: Callable[[str], object]) -> tuple[str, str]:
    """The first unit that fits, where it is not that of a figure in the note; and that note."""
    for text in (text for texts in notes for text in texts if not _CONDITION.match(text)):
        words = ["", *text.split()[:_MOST_WORDS]]
        for start in range(1, len(words)):
            before = words[start - 1]
            for end in range(min(start + 3, len(words)), start, -1):
                unit = " ".join(words[start:end]).strip(".,;:/")
                unit = unit[1:-1] if unit[:1] + unit[-1:] in ("()", "[]") else unit
                named = len(unit) > 1 or before.lower() in ("in", "/", "unit", "unit:")
                if named and not before[-1:].isdigit() and not unit.isdigit() and fits(unit):
                    return unit, text
    return "", ""
