from argparse import ArgumentParser, Namespace

from apps.config import installation
from apps.config.cli.output import print_json
from apps.metrology.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("identifier", nargs="?", help="one comparison (default: all)")
    parser.add_argument("--head", help="a hash printed in a report, which the chain must contain")
    parser.add_argument("--json", action="store_true")
    installation.add_data_dir(parser, installation.default_data_dir())


def run(arguments: Namespace) -> int:
    """Exits with 1 if anything was changed."""
    installation.open_existing(arguments.data_dir)
    installation.require_migrated()
    from apps.comparisons import audit
    from apps.comparisons.models import Comparison

    comparisons = Comparison.objects.order_by("identifier")
    if arguments.identifier:
        comparisons = comparisons.filter(identifier__iexact=arguments.identifier)
        if not comparisons:
            raise InputError(
                f"There is no comparison {arguments.identifier}. Leave the identifier out to "
                "check them all."
            )
    elif arguments.head:
        raise InputError("--head needs the comparison's identifier.")

    found = {}
    for comparison in comparisons:
        problems = found[comparison.identifier] = list(audit.verify(comparison))
        if arguments.head and not audit.has_link(comparison, arguments.head.lower()):
            problems.append("The chain does not contain the given hash.")
    if arguments.json:
        print_json([{"comparison": name, "problems": found[name]} for name in found])
    else:
        for name, problems in found.items():
            print(f"{name}: {'CHANGED' if problems else 'intact'}", *problems, sep="\n  ")
    return int(any(found.values()))
