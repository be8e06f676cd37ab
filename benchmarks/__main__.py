"""Runs the benchmarks: every module here that has a function `run()`."""

import argparse
import os
import pkgutil
import platform
from importlib import import_module

import benchmarks
from benchmarks.timing import HEADING

_NOT_BENCHMARKS = {"__main__", "timing"}


def main() -> None:
    found = (module.name for module in pkgutil.iter_modules(benchmarks.__path__))
    known = sorted(set(found) - _NOT_BENCHMARKS)
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=benchmarks.__doc__)
    parser.add_argument("names", nargs="*", metavar="name", help=f"one of: {', '.join(known)}")
    names = parser.parse_args().names or known
    for name in set(names) - set(known):
        parser.error(f"there is no benchmark “{name}”; choose from: {', '.join(known)}")
    # Before NumPy loads: figures are for one core, as in a worker.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    for name in names:
        module = import_module(f"benchmarks.{name}")
        if hasattr(module, "run"):
            print(f"\n## {name.capitalize()}\n\n{HEADING}", flush=True)
            module.run()


main()
