"""`keycomp schedule`: an optimised timetable for a network."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable

from apps.config.cli.output import print_json, print_table
from apps.metrology.errors import InputError
from apps.metrology.timetable.design import precision
from apps.metrology.timetable.numbered import numbered_request
from apps.metrology.timetable.optimiser import Plan, optimise
from apps.metrology.timetable.request import Request

# Far above any real comparison; they turn a slip of the finger into a message, not a long wait.
_MOST_INSTRUMENTS = 500
_MOST_NIGHTS = 366


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--sites", required=True, type=_names, metavar="A,B,…", help="the names of the sites"
    )
    parser.add_argument(
        "--sessions",
        required=True,
        type=_sizes,
        metavar="8,6",
        help="the number of instruments in each measurement session",
    )
    parser.add_argument(
        "--occupations",
        required=True,
        type=_count(_MOST_NIGHTS),
        metavar="N",
        help="the number of sites that each instrument occupies",
    )
    parser.add_argument(
        "--nights",
        required=True,
        type=_count(_MOST_NIGHTS),
        metavar="N",
        help="the number of nights in each session",
    )
    parser.add_argument(
        "--seed", type=int, default=0, metavar="N", help="the same seed gives the same plan"
    )
    parser.add_argument("--json", action="store_true", help="print JSON instead of tables")


def run(arguments: Namespace) -> int:
    request = numbered_request(
        arguments.sites, arguments.sessions, arguments.occupations, arguments.nights, arguments.seed
    )
    try:
        plan = optimise(request)
    except InputError as error:
        # The instruments are all alike here, so the first cause stands for the others.
        raise InputError(error.messages[0]) from None
    (_print_json if arguments.json else _print_tables)(request, plan)
    return 0


def _names(text: str) -> list[str]:
    names = [name.strip() for name in text.split(",")]
    if "" in names:
        raise ArgumentTypeError(f"name {names.index('') + 1} of {text!r} is empty")
    return names


def _count(most: int) -> Callable[[str], int]:
    def count(text: str) -> int:
        if not (text.strip().isdecimal() and 1 <= int(text) <= most):
            raise ArgumentTypeError(f"{text!r} is not a whole number from 1 to {most}")
        return int(text)

    return count


def _sizes(text: str) -> list[int]:
    sizes = list(map(_count(_MOST_INSTRUMENTS), text.split(",")))
    if sum(sizes) > _MOST_INSTRUMENTS:
        raise ArgumentTypeError(f"{sum(sizes)} instruments are more than {_MOST_INSTRUMENTS}")
    return sizes


def _print_json(request: Request, plan: Plan) -> None:
    numbers = {
        night: {"session": s, "night": n}
        for s, session in enumerate(request.sessions, start=1)
        for n, night in enumerate(session.nights, start=1)
    }
    u = precision(plan.slots).u
    print_json(
        {
            "assignments": [
                {"instrument": slot.instrument, **numbers[slot.night], "site": slot.site}
                for slot in plan.slots
            ],
            "missing_pairs": plan.overlaps.missing_pairs,
            "sum_of_squared_overlaps": plan.overlaps.sum_of_squares,
            "precision": [{"site": site, "u": u.get(site)} for site in request.sites],
            "seed": request.seed,
        }
    )


def _print_tables(request: Request, plan: Plan) -> None:
    holders = {(slot.site, slot.night): slot.instrument for slot in plan.slots}
    for session in request.sessions:
        nights = [f"Night {n}" for n in range(1, len(session.nights) + 1)]
        rows = (
            [site, *(holders.get((site, night), "-") for night in session.nights)]
            for site in request.sites
        )
        print(f"Session {session.name}")
        print_table(["Site", *nights], rows, left=len(nights) + 1)
        print()
    design = precision(plan.slots)
    if design.problem:
        print(design.problem)
    else:
        print("Standard uncertainty of each site, for occupations with u = 1")
        cells = {site: f"{u:.3f}" for site, u in design.u.items()}
        print_table(["Site", "u"], ([site, cells.get(site, "unused")] for site in request.sites))
    print(f"\nPairs of instruments with no common site: {len(plan.overlaps.missing_pairs)}")
    print(f"Sum of squared overlaps: {plan.overlaps.sum_of_squares}")
