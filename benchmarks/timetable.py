"""The optimiser on the requests of two real comparisons: the worst of ten seeds."""

from functools import partial

from apps.metrology.timetable.numbered import numbered_request
from apps.metrology.timetable.optimiser import Plan, optimise
from apps.metrology.timetable.request import Request
from benchmarks.timing import measure, report, report_time, slowest

# Sites, the sessions' sizes, and the target for the sum of squared overlaps.
_REQUESTS = {
    "SIM.M.G-K1": ("ABCDEFGH", (8, 6), 336),
    "CCM.G-K2.2023": ("ABCDEFGHIJ", (7, 9, 8, 8, 7), 2180),
}


def run() -> None:
    for name, (sites, groups, target) in _REQUESTS.items():
        plans: list[Plan] = []
        requests = (numbered_request(sites, groups, 4, 4, seed) for seed in range(10))
        timings = [measure(partial(_solve, r, plans), repeats=1, warm_up=False) for r in requests]
        squares = [plan.overlaps.sum_of_squares for plan in plans]
        missing = max(len(plan.overlaps.missing_pairs) for plan in plans)
        report_time(f"{name}: slowest seed", slowest(timings), at_most=10)
        report(f"{name}: missing pairs", missing, "", at_most=0)
        label = f"{name}: sum of squared overlaps"
        report(label, max(squares), "", at_most=target, remark=f"best {min(squares)}")


def _solve(request: Request, plans: list[Plan]) -> None:
    plans.append(optimise(request))
