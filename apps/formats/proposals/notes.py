"""What titles and notes say of the figures under them."""

import re
from collections.abc import Callable, Sequence

from apps.formats.mapped.roles import REMARK
from apps.formats.mapping import is_figure
from apps.formats.problems import quote
from apps.formats.proposals.draft import Draft
from apps.formats.proposals.language import CONDITIONS
from apps.formats.unit_symbols import is_unit

_K = re.compile(
    r"(?:coverage factor(?:,? \(?k\)?)? ?(?:[=:]|of|is)?|\bk ?[=:]|^k(?= ))"
    r" ?(\d{1,2}(?:[.,]\d+)?)\b",
    re.IGNORECASE,
)
_FOOTNOTE = re.compile(r"[*†‡¹²³⁴⁵ᵃᵇᶜ]|\(?\w\)|.*\b(except|above|below|otherwise)\b", re.IGNORECASE)
_CONDITION = re.compile(rf"(?:{CONDITIONS})\b", re.IGNORECASE)
_QUALIFIER = re.compile(
    r"\bk ?= ?\d|^(standard|expanded|relative|absolute)$|\b(expanded|relative|standard) unc"
    r"|\bin [µμumnpk]\w\b(?! \w)",
    re.IGNORECASE,
)
_MOST_WORDS = 80


def notes_for(draft: Draft, drafts: Sequence[Draft]) -> list[list[str]]:
    """The block's own notes; then those of the rest of its table, and the table's title."""
    table = draft.view.table
    others = (each for each in drafts if each.view.table is table and each is not draft)
    rest = [text for each in others for text in each.notes.values()]
    return [list(draft.notes.values()), [*rest[:50], table.title[:500]]]


def noted_k(texts: Sequence[str]) -> dict[str, str]:
    """Each coverage factor that is stated, with its note."""
    return {k.replace(",", "."): text for text in texts for k in _K.findall(text)}


def ask_about_remarks(draft: Draft, also: Callable[[str], object] = lambda text: False) -> None:
    """Words beside the figures that may change their meaning, such as a unit or k = 2."""

    def qualifies(text: str) -> bool:
        unit = noted_unit([[text]], draft.language.parser.expected)[0]
        alone = is_unit(text) and not text.isupper()
        return bool(unit or alone or _QUALIFIER.search(text) or also(text))

    for at in draft.with_role("", REMARK):
        texts = (text[:200] for text in dict.fromkeys(draft.sample(at)) if not is_figure(text))
        if said := next(filter(qualifies, texts), ""):
            cause = f"{quote(said)} may say how figures are meant, and this is not read"
            draft.ask(at, f"{cause}; confirm that they are read rightly, or give it a role")


def take_k(draft: Draft, field: int, notes: Sequence[Sequence[str]]) -> None:
    """Give the field the coverage factor that the notes state, if they do."""
    for order, texts in enumerate(notes):
        if found := noted_k(texts):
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
