"""TSoft's TSF, and the GGP layout that IGETS and ETERNA use."""

import re
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta

from apps.formats.cells import CellError, read_number
from apps.formats.limits import MAX_ROWS, check_table_size
from apps.formats.problems import Problem, quote, refusal
from apps.formats.variation.recording import Channel, Recording

_TSF = re.compile(r"^\s*\[(TSF-file|CHANNELS)\]", re.IGNORECASE | re.MULTILINE)
_GGP = re.compile(r"^(77777777|C\*{10})", re.MULTILINE)
_TAG = re.compile(r"\[([A-Za-z_-]+)\](.*)")
_GGP_NAME = re.compile(r"([^\s(]+) ?(?:\(((?:[^()]|\([^()]*\))*)\))?")
_GGP_TIME, _GGP_FIELD = 15, 10
_LONGEST_LINE = 20_000
_START = 50_000


def read_logger_file(text: str, name: str) -> Recording | None:
    """None if the text is in neither layout."""
    start = text[:_START].replace("\r", "\n")
    reader = _read_tsf if _TSF.search(start) else _read_ggp if _GGP.search(start) else None
    if reader is None:
        return None
    lines = re.split(r"\r?\n|\r", text.rstrip(), maxsplit=MAX_ROWS)
    check_table_size(name, rows=len(lines))
    if max(map(len, lines)) > _LONGEST_LINE:
        raise refusal(name, f"a line is longer than {_LONGEST_LINE:,} characters")
    return reader(lines, name)


def _read_tsf(lines: list[str], name: str) -> Recording:
    blocks: dict[str, list[str]] = {}
    block: list[str] = []
    for number, line in enumerate(map(str.strip, lines), 1):  # noqa: B007
        if tag := _TAG.match(line):
            block, line = blocks.setdefault(tag[1].upper(), []), tag[2].strip()
            if "DATA" in blocks:
                break
        if line:
            block.append(line)
    if not blocks.get("CHANNELS") or "DATA" not in blocks:
        raise refusal(name, "a TSF file needs [CHANNELS] and [DATA]")
    names, units = blocks["CHANNELS"], blocks.get("UNITS", [])
    check_table_size(name, columns=len(names))
    if len(units) != len(names):
        units = [""] * len(names)
    time_fields = 7 if "DATETIMEFRAC" in "".join(blocks.get("TIMEFORMAT", [])).upper() else 6
    try:
        missing = float(read_number(blocks["UNDETVAL"][0])) if blocks.get("UNDETVAL") else None
    except CellError as error:
        raise refusal(name, f"[UNDETVAL]: {error}") from None

    def moment(fields: Sequence[str]) -> datetime:
        if len(fields) != time_fields + len(names):
            raise CellError(f"expected a time and {len(names)} values, one for each channel")
        return _moment(fields[:time_fields])

    return Recording(
        channels=[Channel(name, units[i], time_fields + i) for i, name in enumerate(names)],
        rows=(
            (n, line.split()) for n, line in enumerate(lines[number:], number + 1) if line.strip()
        ),
        moment=moment,
        missing=missing,
    )


def _read_ggp(lines: list[str], name: str) -> Recording:
    first = next(_ggp_rows(lines), None)
    if first is None:
        raise refusal(name, "there are no samples after a line that starts with 77777777")
    count = len(first[1]) - 1
    check_table_size(name, columns=count)
    heading = next((line for line in lines[: first[0]] if line.lower().startswith("yyyymmdd")), "")
    named = _GGP_NAME.findall(heading[:500])[2:]
    if len(named) != count:
        named = [(f"channel {position}", "") for position in range(1, count + 1)]
    warnings = {}
    for number, line in enumerate(lines, 1):
        for position, offset in enumerate(line.split()[1:] if line[:8] == "77777777" else (), 1):
            if offset.strip("-+0."):
                cause = f"this block states an offset of {quote(offset)}, which is not applied"
                warnings[position] = Problem(file=name, row=number, cause=cause)

    def moment(fields: Sequence[str]) -> datetime:
        if len(fields) != count + 1:
            raise CellError(f"expected a time and {count} values, as in the first row")
        digits = fields[0].replace(" ", "0")
        return _moment([digits[:4], *(digits[i : i + 2] for i in (4, 6, 9, 11, 13))])

    channels = [Channel(label, unit, position) for position, (label, unit) in enumerate(named, 1)]
    return Recording(channels, _ggp_rows(lines), moment, warnings=warnings)


def _ggp_rows(lines: list[str]) -> Iterator[tuple[int, list[str]]]:
    """A block of samples opens with 77777777 and closes with 99999999."""
    inside = False
    for number, line in enumerate(lines, 1):
        if line[:8] in ("77777777", "88888888", "99999999"):
            inside = line[0] == "7"
        elif inside and line.strip():
            rest = line[_GGP_TIME:].rstrip()
            values = rest.split()
            if any(value.count(".") > 1 for value in values):  # fixed fields that touch
                values = [rest[i : i + _GGP_FIELD].strip() for i in range(0, len(rest), _GGP_FIELD)]
            yield number, [line[:_GGP_TIME], *values]


def _moment(fields: Sequence[str]) -> datetime:
    try:
        year, month, day, hour, minute, second, *fraction = map(int, fields)
        moment = datetime(year, month, day, hour, minute, second, tzinfo=UTC)
        return moment + timedelta(milliseconds=fraction[0]) if fraction else moment
    except (ValueError, OverflowError):
        raise CellError(f"{quote(' '.join(fields))} is not a date and time") from None
