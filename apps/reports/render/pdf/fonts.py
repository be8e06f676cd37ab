"""Which characters no font can print. Typst itself would print empty boxes, with no warning."""

import json
import os
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import msgspec
import typst

from apps.metrology.errors import InputError
from apps.reports.document.report import Report

# Each character on a page of its own. A page that looks like the first shows the empty box.
_PROBE = b"""
#set page(width: 40pt, height: 40pt, margin: 10pt)
#for character in json(bytes(sys.inputs.characters)) { page(character) }
"""
_UNASSIGNED = "\U000eff00"
_CJK = ("CJK", "HIRAGANA", "KATAKANA", "HANGUL", "IDEOGRAPHIC", "FULLWIDTH", "BOPOMOFO")
_MOST_SHOWN = 12


@dataclass(frozen=True)
class MissingFont:
    characters: str
    font: str  # a free font that has them

    def __str__(self) -> str:
        shown = self.characters[:_MOST_SHOWN] + "…" * (len(self.characters) > _MOST_SHOWN)
        return (
            f"No installed font can print “{shown}” (U+{ord(shown[0]):04X}"
            f"{' and others' * (len(shown) > 1)}). Install the font {self.font}, or put it in a "
            "folder named by KEYCOMP_FONT_DIR, or write the text without these characters."
        )


class MissingFontError(InputError):
    pass


def load_fonts(folders: Iterable[Path] = (), system: bool = True) -> typst.Fonts:
    """Typst's own fonts, those in `folders` and in KEYCOMP_FONT_DIR, and the system's."""
    named = os.environ.get("KEYCOMP_FONT_DIR", "").split(os.pathsep)
    paths = [*map(str, folders), *filter(None, named)]
    if absent := [path for path in paths if not Path(path).is_dir()]:
        raise InputError(*(f"The font folder {path} does not exist." for path in absent))
    return typst.Fonts(include_system_fonts=system, font_paths=paths)


def missing_fonts(content: Report | str, fonts: typst.Fonts | None = None) -> list[MissingFont]:
    """What a PDF of this report or text could not print, by the font that would."""
    words = content if isinstance(content, str) else _all_text(content)
    characters = sorted(c for c in set(words) if not c.isascii() and not c.isspace())
    return list(_missing("".join(characters), fonts or load_fonts())) if characters else []


@lru_cache(maxsize=2)  # the statements of a release have much the same characters
def _missing(characters: str, fonts: typst.Fonts) -> list[MissingFont]:
    box, *pages = typst.compile(
        _PROBE,
        format="svg",
        font_paths=fonts,
        sys_inputs={"characters": json.dumps([_UNASSIGNED, *characters])},
    )
    by_font: dict[str, str] = {}
    for character, page in zip(characters, pages, strict=True):
        if page == box:
            font = _font_for(character)
            by_font[font] = by_font.get(font, "") + character
    return [MissingFont(found, font) for font, found in by_font.items()]


def require_fonts(words: str, fonts: typst.Fonts) -> None:
    if missing := missing_fonts(words, fonts):
        raise MissingFontError(*map(str, missing))


def _all_text(report: Report) -> str:
    return msgspec.json.encode(report).decode()


def _font_for(character: str) -> str:
    script = unicodedata.name(character, "UNKNOWN").replace("-", " ").split()[0]
    if script in _CJK or (
        unicodedata.east_asian_width(character) == "W" and character < "\U0001f000"
    ):
        return "Noto Serif CJK (Debian: fonts-noto-cjk)"
    if unicodedata.category(character)[0] not in "LM":
        return "Noto Sans Symbols 2 or Noto Color Emoji"
    if script in ("LATIN", "GREEK", "CYRILLIC", "COMBINING", "MODIFIER"):
        return "Noto Serif (Debian: fonts-noto-core)"
    return f"Noto Sans {script.title()} (Debian: fonts-noto-core)"
