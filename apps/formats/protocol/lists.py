"""Lists as they arrive when pasted from a protocol: with bullets, numbers and Word's bookmarks."""

import re

# Word's Symbol and Wingdings bullets arrive as private-use characters. A dash, a star or an "o"
# is a bullet only before a space: -10 is a number.
_BULLET = re.compile(r"(?:[•·◦▪▫■□●○‣⁃∙➢➤►▶✓\uf000-\uf0ff]\s*|[-–—*]\s+|o\t\s*)+")
_NUMBER = re.compile(r"\(?(?:\d{1,3}|[a-z]|[ivx]{1,5})[.)]\s+(?=\S)")
_BOOKMARK = re.compile(r"\[bookmark: [^\]]{0,100}\]")
_SIGNED_FIGURE = re.compile(r"[-–—]\s+[.,]?\d")


def read_list(text: str, *, numbered: bool = True) -> list[str]:
    """The items, one from each line.

    Numbers are taken off only where every line has one, so that “E. coli” keeps its letter. A
    dash before a figure may be its sign, and stays.
    """
    lines = (_BOOKMARK.sub("", line).strip() for line in text.splitlines())
    items = [item for line in lines if (item := _without(_BULLET, line))]
    marks = [_NUMBER.match(item) for item in items]
    if numbered and all(marks) and len({mark and mark[0] for mark in marks}) > 1:
        return [_without(_NUMBER, item) for item in items]
    return items


def _without(mark: re.Pattern[str], line: str) -> str:
    found = None if _SIGNED_FIGURE.match(line) else mark.match(line)
    return line[found.end() :].strip() if found else line
