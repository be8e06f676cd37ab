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
from apps.metrology.artefact.correlations import stated_correlation
from apps.metrology.artefact.estimators import BIRGE
from apps.metrology.artefact.methods import method_of
from apps.metrology.artefact.snapshot import COVERAGES, UNCERTAINTIES
from apps.metrology.chi_squared import Floats
from apps.metrology.errors import InputError


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("--correlations", type=Path, metavar="FILE", help="a table first,second,r")
    parser.add_argument("--value", metavar="X", help="the reference value of the method assigned")
    parser.add_argument("--U", metavar="X", help="its expanded uncertainty (k = 2)")
    parser.add_argument(
        "--uncertainty", choices=UNCERTAINTIES, default="propagated", help="of the reference value"
    )
    parser.add_argument(
        "--coverage", choices=COVERAGES, default="2", help="of its U; student goes with scatter"
    )
    parser.add_argument("--expand", metavar="F", help="multiply every u by F, or by “birge”")


def assigned_value(arguments: Namespace) -> tuple[Decimal, Decimal] | None:
    given = [arguments.value is not None, arguments.U is not None]
    if not method_of(arguments.method).takes_assigned:
        if any(given):
            raise InputError("--value and --U belong to --method assigned.")
        return None
    if not all(given):
        raise InputError("--method assigned needs the reference value: give --value and --U.")
    value = _number("--value", arguments.value, positive=False)
    return value, _number("--U", arguments.U)


def correlation_of(path: Path | None, names: Sequence[str]) -> Floats | None:
    if path is None:
        return None
    stated = read_correlations(read_tables(read_file(path), str(path)), names).checked()
    if any(each.series for each in stated):
        raise refusal(str(path), "one measurand has no series; leave that column out")
    for name in sorted({name for each in stated for name in (each.first, each.second)}):
        if names.count(name) > 1:
            raise refusal(str(path), f"{shorten(name)} has several results; name each differently")
    return stated_correlation([(name, "") for name in names], stated)


def expansion(text: str | None) -> Decimal | str | None:
    return text if text in (None, BIRGE) else _number("--expand", text or "")


def _number(option: str, text: str, positive: bool = True) -> Decimal:
    try:
        number = (cells.read_positive if positive else cells.read_number)(text)
    except cells.CellError as error:
        raise InputError(f"{option}: {error}") from None
    checks.refuse((checks.positive if positive else checks.number)(option, "it", number))
    return number
