"""The example comparisons, and the tables that hold their right answers."""

import csv
from functools import cache

from apps.examples import CASES
from apps.formats.folder import read_folder


@cache
def example(name):
    return read_folder(CASES / name)


def table(path):
    with (CASES / path).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))
