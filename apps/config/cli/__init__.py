"""The `keycomp` command.

Each command is a module here with `add_arguments(parser)` and `run(arguments) -> int`. Only the
chosen one is imported, so those that need no database start without Django.
"""

import argparse
import io
import sys
from collections.abc import Sequence
from importlib import import_module

from apps import __version__
from apps.config.frames import with_room
from apps.metrology.errors import InputError

COMMANDS = {
    "serve": "run the site, a worker and the scheduler",
    "demo": "the same with the examples loaded, on loopback only",
    "evaluate": "evaluate a comparison folder",
    "consensus": "compute the reference value of one point",
    "read": "show how an Annex B file is understood",
    "budget": "recompute the uncertainty budgets in a file",
    "report": "write the report of a comparison folder",
    "verify": "evaluate a data package again and check its figures",
    "schedule": "optimise the timetable of a network",
    "audit": "verify the audit trail of an installation",
    "backup": "save the database and files of an installation",
    "restore": "put a backup into an empty installation",
    "reset-second-factor": "remove a lost authenticator from an account, on the record",
    "migrate": "production: create or upgrade the database's tables",
    "web": "production: serve the site, behind a TLS proxy",
    "worker": "production: run jobs and send mail",
    "beat": "production: start the periodic sweeps",
    "administrator": "production: print the link that creates the first administrator",
}


def main(argv: Sequence[str] | None = None) -> int:
    return with_room(_main, argv)


def _main(argv: Sequence[str] | None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # µ and ² must print in any locale
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    words = list(sys.argv[1:] if argv is None else argv)
    parser = argparse.ArgumentParser(prog="keycomp", description="Run metrology comparisons.")
    parser.add_argument("--version", action="version", version=f"KeyComp {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        if words[:1] == [name]:
            module = import_module(f"{__name__}.{name.replace('-', '_')}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    arguments = parser.parse_args(words)
    try:
        return int(arguments.run(arguments))
    except InputError as error:
        for message in error.messages:
            print(f"keycomp {arguments.command}: {message}", file=sys.stderr)
        return 2
    except BrokenPipeError:  # `keycomp … | head`
        sys.stderr.close()
        return 0
