"""Add what no list has yet to this version's: `python -m tests.released.names [VERSION]`."""

import os
import sys
from itertools import groupby

import django

from apps import __version__
from tests.released.names import HERE, offered, read_lists

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
django.setup()
listed = set(read_lists())
new = [each for each in dict.fromkeys(offered()) if each not in listed]
version = sys.argv[1] if sys.argv[1:] else __version__
with (HERE / f"{version}.txt").open("a", encoding="utf-8") as file:
    for heading, entries in groupby(new, key=lambda each: each[0]):
        print(f"[{heading}]", *(line for _, line in entries), sep="\n", file=file)
print(f"Added {len(new)} lines to {file.name}")
