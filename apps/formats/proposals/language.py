"""What the proposal knows of one kind of sheet, and of the words on any."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field

from apps.formats import cells
from apps.formats.headings import Heading, HeadingParser
from apps.formats.mapped.roles import REMARK
from apps.formats.mapping import is_figure

DATE_OR_TIME = re.compile(
    r"\d{1,4}(?:[-./]\d{1,2}){1,2}[-./]\d{2,4}|\d{4}[-./]\d\d?[-./]\d|\d{1,2}:\d\d"
    r"|\d{1,2}(?:st|nd|rd|th|\.)?[- ][^\W\d]{3,9}\.?,?[- ]\d{4}\b"
)
NOTE_MARK = re.compile(r"[#*†‡(]|(notes?|remarks?|comments?|source|signature|nb)\b", re.IGNORECASE)
CONDITIONS = (
    "(ambient|room|air|lab|laboratory|mean|rel|relative|barometric)?"
    "(temp|temperature|humidity|pressure|rh)|serial(no|number)?|sn|(tele)?phone|tel|fax"
    "|(certificate|report)(no|number)?|(acceleration|excitation)(level|amplitude)?|acclevel"
    "|(mounting)?torque|latitude|longitude|altitude|elevation|version|revision|page|year"
)
_LABELS = re.compile(
    f"{CONDITIONS}|.*date.*|coveragefactork?|timezone|laboratory|lab|institute|participant"
    "|comparison|address|contact|operators?|artefact|artifact|sensor|type|model|gravimeter"
    "|instrument|accelerometer|transducer|(confidence|coverage)(level|probability)"
)
_POWER_OF_TEN = re.compile(r"\(?10[\^⁻−-]|1/")
_LETTER = re.compile(r"[^\W\d]")
_PHRASE = re.compile(r"[^\W\d],? [^\W\d]{5}")  # 10 - 20 Hz, contribution
_UNIT_OR_MORE = re.compile(r"(?: in | / |[(\[,]).*", re.DOTALL)
_MOST_CELLS = 60
_MOST_TEXTS = 5_000  # that are tried as headings, so that a file of prose is refused quickly


@dataclass
class Language:
    parser: HeadingParser
    # A heading's role, or none; and 0 if it is KeyComp's own, 1 if usual, 2 if in part unknown.
    role_of: Callable[[Heading], tuple[str, int]]
    is_complete: Callable[[Collection[str]], bool]  # whether these roles make a table
    is_name: Callable[[str], object] = lambda text: False  # that the protocol has
    _roles: dict[str, str] = field(default_factory=dict)

    def role(self, text: str) -> str:
        if not text or (len(self._roles) > _MOST_TEXTS and text not in self._roles):
            return ""
        if text not in self._roles:
            only_unit = not _LETTER.fullmatch(text) and self.parser.expected(text)
            self._roles[text] = "" if only_unit else self.role_of(self.parser.parse([text]))[0]
        return self._roles[text]

    def roles(self, texts: Iterable[str]) -> set[str]:
        return {self.role(text) for text in texts if text} - {"", REMARK}

    def is_figure(self, text: str) -> bool:
        """Not a name such as “1 kg A”, nor a unit such as 10⁻⁸ m/s²."""
        if not is_figure(text):
            return False
        if isinstance(text, cells.Unreadable):
            return True
        if _POWER_OF_TEN.match(text) and self.parser.is_unit(text):
            return False
        if not _LETTER.search(text) or DATE_OR_TIME.match(text):
            return True
        return not self.is_name(text) and not _PHRASE.search(text)

    def is_unit_alone(self, text: str) -> bool:
        """Not a letter, nor an acronym such as GC or MS, which would be one too."""
        if text[0].isdigit() or self.is_name(text) or _LETTER.fullmatch(text):
            return False
        return self.parser.expected(text) or (self.parser.is_bare_unit(text) and not text.isupper())

    def has_figures(self, texts: Sequence[str]) -> bool:
        return any(text and self.is_figure(text) for text in texts)

    def is_caption(self, texts: Sequence[str]) -> bool:
        """Whether a line is a title, or labels with their answers: `Temperature: 23 °C`."""
        filled = [text for text in texts if text]
        if len(filled) == 1:
            lone = filled[0]
            return not isinstance(lone, cells.Unreadable) and len(_LETTER.findall(lone)) > 1
        if not filled or len(filled) > _MOST_CELLS or is_figure(filled[0]):
            return False
        if self.is_name(filled[0]):
            return False
        figures = sum(map(is_figure, filled))
        answered = filled[0].endswith((":", "=")) or figures == 1 or "±" in filled
        if not answered or figures > (len(filled) + 1) // 2:
            return False
        name = _UNIT_OR_MORE.sub("", filled[0][:80]).rstrip(" =:")
        if name == "k":  # and not the laboratory K
            return "±" not in "".join(filled)
        return bool(_LABELS.fullmatch(re.sub(r"[\W_]", "", name.casefold())))
