"""`keycomp read`: how an Annex B file is understood."""

import sys
from argparse import ArgumentParser, Namespace
from decimal import Decimal
from pathlib import Path

from apps.config.cli.mappings import (
    add_mapping_arguments,
    finish_reading,
    given_mapping,
    print_questions,
)
from apps.config.cli.output import print_json, print_table
from apps.formats.annex_b import NetworkContext, read_annex_b
from apps.formats.cells.dates import DATE_ORDERS
from apps.formats.problems import column_letters, shorten
from apps.formats.reading import Reading
from apps.formats.tables import read_file, read_tables
from apps.metrology.network.snapshot import Observation

_NUMBERS = {
    "g": "g / µGal",
    "height_m": "Height / m",
    "vgg": "VGG / µGal/m",
    "reproducibility": "Reproducibility / µGal",
    "u": "u / µGal",
    "dof": "ν",
}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="CSV, TSV, .xlsx, .xls, .ods, .docx or a g report")
    parser.add_argument("--date-order", choices=DATE_ORDERS, help="how to read 03/10/2016")
    add_mapping_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(arguments: Namespace) -> int:
    tables = read_tables(read_file(arguments.file), str(arguments.file))
    context = NetworkContext(date_order=arguments.date_order)
    reading = read_annex_b(tables, context, given_mapping(arguments))
    advice = ["use --date-order day-first or --date-order month-first"]
    finish_reading(arguments, reading, *(advice if reading.needs_date_order else []))
    if arguments.json:
        said = {key: list(map(str, getattr(reading, key))) for key in ("questions", "warnings")}
        print_json({"observations": reading.values, **said})
    else:
        print_questions(reading.questions)
        _print_reading(reading)
    return 0


def _print_reading(reading: Reading[Observation]) -> None:
    print_table(
        ["Column", "Heading", "Read as", "Conversion"],
        (
            [
                column_letters(use.column),
                shorten(use.heading),
                shorten(use.field) or "not used",
                use.conversion,
            ]
            for use in reading.columns
        ),
        left=4,
    )
    print()
    print_table(
        ["Gravimeter", "Site", "Start (UTC)", "End (UTC)", *_NUMBERS.values()],
        (
            [
                *(shorten(each.instrument), shorten(each.site)),
                *(f"{moment:%Y-%m-%d %H:%M}" for moment in (each.start, each.end)),
                *(_shown(getattr(each, key)) for key in _NUMBERS),
            ]
            for each in reading.values
        ),
        left=4,
    )
    applied = [
        [*map(shorten, (each.instrument, each.site, one.name)), _shown(one.value), _shown(one.u)]
        for each in reading.values
        for one in each.corrections
    ]
    if applied:
        print()
        print_table(
            ["Gravimeter", "Site", "Applied correction", "µGal", "u / µGal"], applied, left=3
        )
    sys.stdout.writelines(f"\nNot read: {note}" for note in reading.skipped)
    sys.stdout.writelines(f"\nWarning: {warning}" for warning in reading.warnings)
    if reading.skipped or reading.warnings:
        print()


def _shown(value: Decimal | None) -> str:
    return "-" if value is None else f"{value:f}"
