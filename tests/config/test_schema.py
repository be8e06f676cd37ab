import os
import re
import sqlite3
import subprocess
import sys
from contextlib import closing

from apps.config.environment import SQLITE_FILE

SCRIPT = """
import django; django.setup()
from django.core.management import call_command
from apps.config import schema
{first}
call_command("migrate", verbosity=0)
"""


def made(folder, first=""):
    own = {"KEYCOMP_DATA_DIR": str(folder), "DJANGO_SETTINGS_MODULE": "apps.config.settings"}
    environment = os.environ | own | {"DATABASE_URL": ""}
    subprocess.run([sys.executable, "-c", SCRIPT.format(first=first)], env=environment, check=True)
    with closing(sqlite3.connect(folder / SQLITE_FILE)) as database:
        described = database.execute("SELECT type, name, sql FROM sqlite_master").fetchall()
        rows = {
            name: database.execute(f'SELECT count(*) FROM "{name}"').fetchone()
            for kind, name, _ in described
            if kind == "table" and name != "sqlite_sequence"
        }
        migrations = set(database.execute("SELECT app, name FROM django_migrations"))
    # A migration puts a new column or constraint last, and the order means nothing.
    parts = {name: sorted(re.split(r", | \(|\)$", sql or "")) for _, name, sql in described}
    return parts, rows, migrations


def test_a_database_made_from_the_models_is_the_one_that_the_migrations_make(tmp_path):
    quick = made(
        tmp_path / "quick",
        "schema.create_if_empty(); call_command('migrate', check_unapplied=True)",
    )
    for found, expected in zip(quick, made(tmp_path / "migrated"), strict=True):
        assert found == expected
