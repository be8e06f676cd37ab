"""From bytes to text: Unicode where the file is Unicode, and otherwise the likeliest code page."""

import codecs
import re
from contextlib import suppress

from apps.formats.problems import Problem, quote, refusal

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = {
    "cp1252": "Western European (Windows-1252)",
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "gbk": "Chinese (GBK)",
    "cp932": "Japanese (Shift JIS)",
    "cp949": "Korean (Windows-949)",
    "mac_roman": "Mac Roman",
    "cp850": "DOS (code page 850)",
}
_NOTATION = re.compile(r"[µμ][Gg][Aa][Ll]|[m0-9] ?[÷–] ?[t0-9]|±[0-9]|s²|[0-9]·10")
_NATIVE_WORD = re.compile(r"\b(?:[А-ЯЁ]?[а-яё]{4,}|[А-ЯЁ]{4,})\b|[ぁ-ヶ]{2,}")
# What the wrong code page makes of letters: symbols in words, mixed alphabets, runs of accents.
_GARBLED = re.compile(
    "[A-Za-z][¹³¼¾¿£¥¦¨¯¸][a-z]|[A-Za-z][А-я\u4e00-\u9fff가-힣]|[А-я][A-Za-z]|[а-я][А-Я]"
    "|[\uff61-\uff9f]|[\x80-\u036f\u0402-\u040f\u0452-\u045f\u2010-\u25ff]{3}"
)
_FOREIGN_LETTER = re.compile(r"(?![µμ²³¹])[^\W\x00-\x7f]")
_SAMPLE = 65_536


def decode(data: bytes, name: str) -> tuple[str, tuple[Problem, ...]]:
    """The text, with a warning if its letters depend on a guess of the code page."""
    encoding = _unicode_encoding(data)
    warnings: tuple[Problem, ...] = ()
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding or _is_mostly_utf8(data[:_SAMPLE]):
            line = data.count(b"\n", 0, error.start) + 1
            cause = f"line {line} is not in the file's own encoding; retype it, or save it as UTF-8"
            raise refusal(name, cause) from None
        text, warnings = _decode_code_page(data, name)
    text = text.rstrip("\x1a\x00")
    if "\x00" in text:
        raise refusal(name, "this is not text, a workbook (.xlsx, .xls, .ods) or a .docx file")
    return text, warnings


def _unicode_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 > 10 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return ""


def _is_mostly_utf8(sample: bytes) -> bool:
    text = sample.decode(errors="replace")
    return bool(re.search("[µμ]Gal", text)) or len(re.findall("[À-ÿ–]", text)) > text.count("�")


def _decode_code_page(data: bytes, name: str) -> tuple[str, tuple[Problem, ...]]:
    for encoding in sorted(_CODE_PAGES, key=lambda page: -_plausibility(data[:_SAMPLE], page)):
        with suppress(UnicodeDecodeError):
            text = data.decode(encoding)
            break
    letter = _FOREIGN_LETTER.search(text)
    if not letter:
        return text, ()
    before = re.split(r"\W", text[max(0, letter.start() - 20) : letter.start()])[-1]
    after = re.split(r"\W", text[letter.start() : letter.start() + 20])[0]
    cause = (
        f"the file is not Unicode and was read as {_CODE_PAGES[encoding]}; "
        f"if {quote(before + after)} is misspelt, save it as UTF-8"
    )
    return text, (Problem(file=name, cause=cause),)


def _plausibility(sample: bytes, encoding: str) -> int:
    text = sample.decode(encoding, "replace")
    return (
        3 * len(_NOTATION.findall(text))
        + 4 * len(_NATIVE_WORD.findall(text))
        - len(_GARBLED.findall(text))
        - 3 * text.count("�")
    )
