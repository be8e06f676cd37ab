"""`keycomp verify`: exits with 0 if a data package is confirmed, and with 1 if it is refuted."""

import argparse
import hashlib
from dataclasses import asdict
from pathlib import Path

import keycomp
from apps.config.cli.output import print_json

_MOST_PRINTED = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("package", type=Path, metavar="PACKAGE", help="the zip, or its folder")
    parser.add_argument("--json", action="store_true", help="print the verdict as JSON")


def run(arguments: argparse.Namespace) -> int:
    path: Path = arguments.package
    verdict = keycomp.verify(path)
    digest = None if path.is_dir() else hashlib.sha256(path.read_bytes()).hexdigest()
    if arguments.json:
        print_json({"confirmed": verdict.confirmed, "sha256": digest, **asdict(verdict)})
        return 0 if verdict.confirmed else 1
    print(f"{verdict.identifier}, {verdict.edition}, method {verdict.method}")
    if digest:
        print(f"SHA-256 of the package: {digest}")
    if verdict.confirmed:
        print(
            f"Confirmed: {verdict.files} files match the manifest, and {verdict.figures} "
            "published figures follow from the inputs."
        )
        return 0
    print("Refuted:")
    for discrepancy in verdict.discrepancies[:_MOST_PRINTED]:
        print(f"  {discrepancy}")
    if (more := len(verdict.discrepancies) - _MOST_PRINTED) > 0:
        print(f"  and {more} more; --json lists them all.")
    return 1
