"""Finding the protocol's influence quantities under the names that laboratories give them."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from difflib import SequenceMatcher

from apps.metrology.budget.contributions import contribution
from apps.metrology.budget.stated import Budget

_FILLERS = re.compile(
    r"a|an|and|by|due|for|from|in|of|on|the|to|effects?|corrections?|uncertaint(y|ies)|errors?"
    r"|evaluation|determination|measurements?|influences?|changes?|forces?|fields?|value|typical"
)
# No row need repeat who supplies a figure, a word processor's bookmark, or to which height a
# transfer goes.
_REMARK = re.compile(
    r"\((\w+ ){0,4}(by|from) (the )?(pilot|organi[sz]er|host)[^()]*\)|\[bookmark:[^\]]*\]"
    r"|(?<=transfer) to (the )?((comparison|common|reference) ){0,3}height",
    re.IGNORECASE,
)
# Each wording on the left is read as the one on the right.
_SYNONYMS = (
    (r"\b(barometric|atmospheric|atm|diff)\b\W*(pressure|gravity)?", "air pressure "),
    (r"\bresidual (air|gas)( pressure)?|\bdrag\b|\bvacuum\b", "residualgas"),
    (r"\b(corner\W?cube|trihedron|retro\W?reflector|test mass)|(?<=rotation of )mass", "testmass"),
    (r"\bbalancing\b", "rotation"),
    (r"\b(mass distribution|apparatus gravity attraction)", "self attraction"),
    (r"\b(laser )?(beam divergence|beam diameter)", "diffraction"),
    (r"\bwavelength\b", "laser frequency"),
    (r"\b(rubidium|oscillator)\b", "clock"),
    (r"\b(ref|effective)\W+height", "reference height"),
    (r"\btidal\b", "tide"),
    (r"\b(solid )?earth tide", "tide"),
    (r"\b(vertical )?gravity gradient|\bvgg\b", "gradient"),
    (r"\btemperature gradient", "temperature"),
    (r"\bground water", "groundwater"),
)


def missing_influences(
    budgets: Iterable[Budget], required: Iterable[str], answers: Mapping[str, str] | None = None
) -> tuple[str, ...]:
    """The required quantities that no row quantifies, or marks as negligible or unknown.

    A row names a quantity if it has all of its significant words, in any order. Case, plurals,
    slips of spelling and the field's synonyms do not matter. "A / B" asks for either. `answers`
    gives, for a quantity, the name of a row that stands for it under other words.
    """
    if not (required := tuple(required)):
        return ()
    rows = addressed_rows(budgets)
    listed = [_words(name) for name in rows]
    return tuple(
        name
        for name in required
        if (answers or {}).get(name) not in rows
        and not any(_names(row, option) for option in _options(name) for row in listed)
    )


def addressed_rows(budgets: Iterable[Budget]) -> tuple[str, ...]:
    """The names of the rows that have a figure, or are marked as negligible or unknown."""
    names = (
        row.name
        for budget in budgets
        for row in budget.rows
        if row.mark or (part := contribution(row, budget.unit)).u or part.stated is not None
    )
    return tuple(dict.fromkeys(names))


def answers_in_use(
    budgets: Sequence[Budget], required: Iterable[str], answers: Mapping[str, str]
) -> dict[str, str]:
    """Those without which a required quantity would be missing."""
    if not answers:
        return {}
    rows, missing = addressed_rows(budgets), missing_influences(budgets, required)
    return {name: answers[name] for name in missing if answers.get(name) in rows}


def _options(name: str) -> list[set[str]]:
    return [_words(option) for option in (_REMARK.sub("", name).strip() or name).split(" / ")]


def _names(row: set[str], wanted: set[str]) -> bool:
    return all(word in row or any(_alike(word, other) for other in row) for word in wanted)


def _alike(first: str, second: str) -> bool:
    return min(len(first), len(second)) > 4 and SequenceMatcher(None, first, second).ratio() >= 0.88


def _words(name: str) -> set[str]:
    text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name)).casefold()
    text = " ".join(text.split())
    for wording, usual in _SYNONYMS:
        text = re.sub(wording, usual, text)
    words = re.findall(r"\w+", text)
    significant = [word for word in words if not _FILLERS.fullmatch(word)] or words
    return {word.removesuffix("s") for word in significant}
