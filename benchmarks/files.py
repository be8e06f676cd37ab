"""How quickly, and in how much memory, files are read or refused.

Each file is read in a new process, so that its peak memory is its own and includes Python's.
"""

import io
import json
import math
import resource
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterable
from datetime import UTC, datetime, timedelta
from pathlib import Path

from apps.formats.annex_b import read_annex_b
from apps.formats.limits import MEGABYTE
from apps.formats.problems import ReadError
from apps.formats.tables import read_file, read_tables
from apps.formats.variation import read_gravity_variation
from benchmarks.timing import report

_SHEET = "xl/worksheets/sheet1.xml"
_MINUTES = 60 * 24 * 60


def _zip(parts: dict[str, Iterable[bytes]]) -> bytes:
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, chunks in parts.items():
            with archive.open(name, "w") as member:
                member.writelines(chunks)
    return output.getvalue()


def _xlsx(rows: Iterable[bytes]) -> bytes:
    link = f'<r><Relationship Id="a" Target="/{_SHEET}"/></r>'.encode()
    return _zip(
        {
            "xl/workbook.xml": [b'<workbook><sheet name="Sheet" id="a"/></workbook>'],
            "xl/_rels/workbook.xml.rels": [link],
            _SHEET: [b"<worksheet><sheetData>", *rows, b"</sheetData></worksheet>"],
        }
    )


def _far_xls(row: int) -> bytes:
    import xlwt

    workbook, output = xlwt.Workbook(), io.BytesIO()
    sheet = workbook.add_sheet("Sheet")
    sheet.write(0, 0, 1)
    sheet.write(row, 255, 1)
    workbook.save(output)
    return output.getvalue()


def _ods(rows: int, columns: int, rows_before: int = 0) -> bytes:
    value = 'value-type="float" value="1.5"'
    before = f"<table-row>{f'<table-cell {value}/>' * 10}</table-row>" * rows_before
    cell = f'<table-cell number-columns-repeated="{columns}" {value}/>'
    row = f'<table-row number-rows-repeated="{rows}">{cell}</table-row>'
    return _zip({"content.xml": [f"<a><table>{before}{row}</table></a>".encode()]})


_REFUSED: dict[str, Callable[[], bytes]] = {
    "21 MB of text": lambda: b"1" * 21 * MEGABYTE,
    "5 million rows of text": lambda: b"1,2\n" * 5_000_000,
    "10 million columns of text": lambda: b"1," * 10_000_000,
    "5 million cells of text": lambda: (b"123," * 400 + b"\n") * 12_500,
    ".xlsx, a cell at XFD1048576": lambda: _xlsx([b'<row><c r="XFD1048576"><v>1</v></c></row>']),
    ".xlsx, a cell at XFD after 300,000 others": lambda: _xlsx(
        [
            *[b"<row>" + b"<c><v>1.5</v></c>" * 10 + b"</row>"] * 30_000,
            b'<row><c r="XFD40000"><v>1</v></c></row>',
        ]
    ),
    ".xlsx, 150,000 rows": lambda: _xlsx([b"<row><c><v>1</v></c></row>"] * 150_000),
    ".xlsx, 250 MB unpacked": lambda: _xlsx([b" " * MEGABYTE] * 250),
    ".xlsx, 190 MB unpacked": lambda: _xlsx([b"<c/>" * (MEGABYTE // 4)] * 190),
    ".xls, a cell at IV65536": lambda: _far_xls(65_535),
    ".xls, a cell at IV16000": lambda: _far_xls(15_999),
    ".ods, one cell repeated 10¹⁰ times": lambda: _ods(1_000_000, 10_000),
    ".ods, a far cell after 300,000 others": lambda: _ods(1, 10_000, rows_before=30_000),
    ".docx, 70 MB in one paragraph": lambda: _zip(
        {"word/document.xml": [b"<a><p><t>", *[b"x" * MEGABYTE] * 70, b"</t></p></a>"]}
    ),
}


def _series(start: str, line: str) -> bytes:
    first = datetime(2022, 5, 1, tzinfo=UTC)
    samples = ((first + timedelta(minutes=i), math.sin(i / 5000)) for i in range(_MINUTES))
    return "\n".join([start, *(line.format(*sample) for sample in samples)]).encode()


_SERIES = {
    "CSV": ("time_utc,residual_uGal", "{:%Y-%m-%d %H:%M},{:.3f}"),
    "CSV, day first": ("time_utc;residual_uGal", "{:%d.%m.%Y %H:%M};{:.2f}"),
    "TSF": ("[CHANNELS]\ng\n[UNITS]\nuGal\n[DATA]", "{:%Y %m %d %H %M %S} {:.3f}"),
    "GGP": ("yyyymmdd hhmmss g(uGal)\n77777777", "{:%Y%m%d %H%M%S}{:10.3f}"),
}


def run() -> None:
    refused = {label: _in_a_new_process("refuse", make()) for label, make in _REFUSED.items()}
    _report_worst(f"Refuse {len(refused)} oversized files", refused)
    read = {label: _in_a_new_process("series", _series(*form)) for label, form in _SERIES.items()}
    _report_worst(f"Read 60 days of minutes in {len(read)} layouts", read)


def _in_a_new_process(task: str, data: bytes) -> list[float]:
    """CPU seconds, and megabytes."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "file").write_bytes(data)
        command = [sys.executable, "-m", "benchmarks.files", task, str(path)]
        return list(json.loads(subprocess.check_output(command)))


def _report_worst(label: str, figures: dict[str, list[float]]) -> None:
    for index, (what, unit, target) in enumerate([("CPU time", "s", 2), ("memory", "MB", 300)]):
        value, name = max((each[index], name) for name, each in figures.items())
        report(f"{label}: most {what}", value, unit, at_most=target, remark=name)


def _measure(task: str, path: Path) -> None:
    started = time.process_time()
    if task == "series":
        assert len(read_gravity_variation(read_file(path), "file").checked()[0].times) == _MINUTES
    else:
        try:
            read_annex_b(read_tables(read_file(path), "file"))
        except ReadError as error:
            if not any(word in str(error) for word in ("limit", "too large")):
                raise
        else:
            raise AssertionError("The file was not refused.")
    child = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = time.process_time() - started + child.ru_utime + child.ru_stime
    print(json.dumps([seconds, (_peak_kilobytes() + child.ru_maxrss) / 1024]))


def _peak_kilobytes() -> int:
    """Not ru_maxrss, which a new process inherits from the one that started it."""
    status = Path("/proc/self/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0])


if __name__ == "__main__":
    _measure(sys.argv[1], Path(sys.argv[2]))
