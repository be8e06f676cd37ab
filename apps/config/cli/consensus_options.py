"""The options of `keycomp consensus` that add to what its table says."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path

from apps.formats import cells
from apps.formats.problems import refusal, shorten
from apps.formats.protocol.correlations import read_correlations
from apps.formats.tables import read_file, read_tables
from apps.metrology import checks
from apps.metrology.artefact.consensus import Assigned, Entry, Settings, consensus
from apps.metrology.artefact.correlations import stated_correlation
from apps.metrology.artefact.methods import method_of
from apps.metrology.chi_squared import Floats
from apps.metrology.errors import InputError


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("--correlations", type=Path, metavar="FILE", help="a table first,second,r")
    parser.add_argument("--value", metavar="X", help="the reference value of the method assigned")
    parser.add_argument("--U", metavar="X", help="its expanded uncertainty (k = 2)")
    parser.add_argument("--expand", metavar="F", help="multiply every u by F, or by “birge”")


def assigned_value(arguments: Namespace) -> Assigned | None:
    given = [arguments.value is not None, arguments.U is not None]
    if not method_of(arguments.method).takes_assigned:
        if any(given):
            raise InputError("--value and --U belong to --method assigned.")
        return None
    if not all(given):
        raise InputError("--method assigned needs the reference value: give --value and --U.")
    value = _number("--value", arguments.value, positive=False)
    return Assigned(value, float(_number("--U", arguments.U)) / 2)


def correlation_of(path: Path | None, entries: Sequence[Entry]) -> Floats | None:
    if path is None:
        return None
    names = [entry.participant for entry in entries]
    stated = read_correlations(read_tables(read_file(path), str(path)), names).checked()
    if any(each.series for each in stated):
        raise refusal(str(path), "one measurand has no series; leave that column out")
    for name in sorted({name for each in stated for name in (each.first, each.second)}):
        if names.count(name) > 1:
            raise refusal(str(path), f"{shorten(name)} has several results; name each differently")
    return stated_correlation([(name, "") for name in names], stated)


def expansion_of(text: str | None, entries: Sequence[Entry], correlation: Floats | None) -> float:
    """The factor on every u: the stated one, or the Birge ratio where that exceeds 1."""
    if text != "birge":
        return 1.0 if text is None else float(_number("--expand", text))
    test = consensus(entries, Settings(method="generalised-mean"), correlation).consistency
    return max(test.birge_ratio, 1.0) if test else 1.0


def _number(option: str, text: str, positive: bool = True) -> Decimal:
    try:
        number = (cells.read_positive if positive else cells.read_number)(text)
    except cells.CellError as error:
        raise InputError(f"{option}: {error}") from None
    checks.refuse((checks.positive if positive else checks.number)(option, "it", number))
    return number
