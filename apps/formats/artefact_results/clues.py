"""Which series a title or a heading speaks of."""

import re
from collections.abc import Iterable, Sequence

from apps.formats.cells.text import plain
from apps.formats.unit_symbols import is_unit, power_between
from apps.metrology.artefact.snapshot import Series

# What a heading may call a quantity. In a title these words say too little.
SYNONYMS = {
    "magnitude": ("sensitivity", "amplitude", "modulus"),
    "sensitivity": ("magnitude", "amplitude", "modulus"),
    "phase": ("phase shift", "phase angle", "phase lag", "φ", "Δφ"),
}
_COMMON = {"the", "and", "for", "of", "to", "in", "at", "set", "results", "result", "value"}


def words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", plain(text[:500]))


def synonyms(series: Series) -> list[str]:
    return [each for word in words(series.quantity.lower()) for each in SYNONYMS.get(word, ())]


def spellings(series: Series) -> list[str]:
    """Its key, artefact and quantity, and the parts of them that can stand alone."""
    parts = [word for word in words(series.key) if not word.isdigit() and not is_unit(word)]
    parts += [word for word in words(series.quantity) if word.lower() in SYNONYMS]
    parts += [word for word in words(series.artefact) if re.search(r"\d{4}", word)]
    parts += re.findall(r"\(([^()]+)\)", series.artefact)
    useful = (part for part in parts if len(part) > 1 and part.lower() not in _COMMON)
    return list(dict.fromkeys([series.key, series.artefact, series.quantity, *useful]))


def covered(text: str, phrases: Iterable[str]) -> set[int]:
    """The places of the text's words that the phrases account for. Short words keep their case."""
    own, found = [_folded(word) for word in words(text)], set[int]()
    for phrase in ([_folded(word) for word in words(each)] for each in phrases):
        if len("".join(phrase)) < 2 and phrase not in (["φ"], own):
            continue  # “A”, as in “Annex A”
        for start in range(len(own) - len(phrase) + 1):
            if own[start : start + len(phrase)] == phrase:
                found.update(range(start, start + len(phrase)))
    return found


def _folded(word: str) -> str:
    return word if len(word) < 3 else word.casefold()


def narrowed(
    candidates: Sequence[Series], clues: Iterable[str], in_heading: bool = False
) -> Sequence[Series]:
    """Those that the clues fit best, the first clue first. One that fits none says nothing."""
    for clue in clues:
        if len(candidates) < 2:
            break
        scores = [
            (
                len(covered(clue, spellings(each))),
                bool(covered(clue, [each.key])),
                in_heading and bool(covered(clue, synonyms(each))),
            )
            for each in candidates
        ]
        best = max(scores)
        candidates = [each for each, score in zip(candidates, scores, strict=True) if score == best]
    return candidates


def in_unit(candidates: Sequence[Series], unit: str) -> Sequence[Series]:
    fitting = [each for each in candidates if unit and power_between(unit, each.unit) is not None]
    return fitting or candidates


def common_name(candidates: Sequence[Series], among: Sequence[Series]) -> str:
    """The key, artefact or quantity that is theirs alone, if the clues narrowed them at all."""
    if len(candidates) == len(among):
        return ""
    if len(candidates) == 1:
        return candidates[0].key
    for name in (candidates[0].artefact, candidates[0].quantity):
        if list(candidates) == [each for each in among if name in (each.artefact, each.quantity)]:
            return name
    return ""
