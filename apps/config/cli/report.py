"""`keycomp report`: a document of a comparison folder, in the format of the file's ending."""

import argparse
import sys
from pathlib import Path

import keycomp
from apps.formats.folder import open_folder
from keycomp._documents import EDITIONS, check_request


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", type=Path, metavar="FOLDER", help="a comparison folder, or a zip of one")
    add(
        "--out",
        type=Path,
        required=True,
        metavar="FILE",
        help="ends in .pdf, .docx or .html; .xlsx for the KCDB workbook; .zip for the data package",
    )
    add("--method", metavar="M", help="instead of the folder's own")
    add(
        "--edition",
        choices=EDITIONS,
        help="by default a preview of Draft B",
    )
    add("--statement", metavar="INSTITUTE", help="that participant's one-page statement instead")
    add("--font-dir", type=Path, action="append", default=[], metavar="D", help="more fonts")


def run(arguments: argparse.Namespace) -> int:
    check_request(arguments.folder, arguments.out, arguments.edition, arguments.statement)
    folder = open_folder(arguments.folder)
    for warning in folder.warnings:
        print(f"keycomp report: warning: {warning}", file=sys.stderr)
    out = keycomp.write_report(
        folder.snapshot,
        arguments.out,
        arguments.method,
        edition=arguments.edition,
        statement=arguments.statement,
        font_dirs=arguments.font_dir,
    )
    print(f"Wrote {out}")
    return 0
