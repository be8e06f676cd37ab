from argparse import ArgumentParser, Namespace

from django.db import connection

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
    installation.open_installation(arguments.data_dir)
    from apps.comparisons import audit
    from apps.comparisons.models import Comparison
    from apps.comparisons.trail import baseline

    if Comparison._meta.db_table not in connection.introspection.table_names():
        raise InputError(f"{arguments.data_dir} holds no installation. Name one with --data-dir.")
    if not baseline.is_migrated():
        raise InputError(
            "The database is from an earlier version. Start the site once, or run "
            "`keycomp migrate` in production, and then audit it."
        )
    comparisons = Comparison.objects.order_by("identifier")
    if arguments.identifier:
        comparisons = comparisons.filter(identifier__iexact=arguments.identifier)
        if not comparisons:
            raise InputError(f"There is no comparison {arguments.identifier}.")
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
