"""The evaluation of both designs, in process, from a snapshot that is already read."""

import shutil
import subprocess
import sys
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from functools import partial
from itertools import combinations

import numpy as np
from scipy.special import chdtri

from apps.examples import CASES
from apps.formats.folder import read_folder
from apps.metrology.artefact.consensus import Entry, Settings, consensus
from apps.metrology.artefact.lcs import Mask, largest_consistent_subsets
from apps.metrology.artefact.result import ArtefactResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.chi_squared import Floats, about_weighted_mean
from apps.metrology.evaluation import DESIGNS, evaluate
from apps.metrology.network.snapshot import Instrument, NetworkSnapshot, Observation, Site
from apps.metrology.snapshot import Participant
from benchmarks.drifting import drifting_and_correlated
from benchmarks.library import against_jags, time_import
from benchmarks.timing import measure, peak_megabytes, report, report_time, slowest

# Reads point,x,u. Prints the median CPU time of three passes after a first, then each estimate.
_METAFOR = """
suppressMessages(library(metafor))
table <- read.csv(file("stdin"), header = FALSE)
points <- split(table, table$V1)
fit <- function() sapply(points, function(p) rma(yi = p$V2, sei = p$V3, method = "DL")$b[1])
values <- fit()
cat(sprintf("%.17g", c(median(replicate(3, sum(system.time(fit())[1:2]))), values)))
"""

# Seconds for all of CCAUV.V-K5.
_TARGETS = {
    "lcs": 0.1,
    **dict.fromkeys(("dersimonian-laird", "mandel-paule", "median"), 1),
    **dict.fromkeys(("bayes-gauss", "bayes-laplace"), 5),
}


def run() -> None:
    k5 = read_folder(CASES / "ccauv-v-k5")
    assert isinstance(k5, ArtefactSnapshot)
    for method in DESIGNS["artefact"].methods_for(k5):
        timing = measure(partial(evaluate, k5, method.key), repeats=3)
        target = _TARGETS.get(method.key)
        report_time(f"CCAUV.V-K5, 248 points: {method.key}", timing, target)
    drifting = drifting_and_correlated(k5)
    for key in ("generalised-mean", "weighted-mean", "lcs"):
        timing = measure(partial(evaluate, drifting, key), repeats=3)
        report_time(f"With drift and 14 correlated laboratories: {key}", timing, 0.3)
    _against_enumeration(k5)
    _against_metafor(replace(k5, bootstrap_replicates=0))
    against_jags()
    time_import()
    _large_subsets()
    _bootstrap()
    for instruments, sites, target in ((40, 10, 0.02), (400, 10, 2)):
        snapshot = _network(instruments, sites)
        timings = [measure(partial(evaluate, snapshot, m.key)) for m in DESIGNS["network"].methods]
        report_time(
            f"Network of {instruments} instruments: slowest method", slowest(timings), target
        )


def _arrays(result: ArtefactResult) -> list[Floats]:
    """Each point's values and uncertainties, as two rows."""
    return [
        np.array([(each.value, each.u) for each in point.degrees_of_equivalence]).T.copy()
        for point in result.points
    ]


def _enumerate(x: Floats, u: Floats) -> list[int]:
    """Tries every subset, from the largest size down to the first that has a consistent one."""
    w = u**-2
    for size in range(len(x), 1, -1):
        subsets = map(list, combinations(range(len(x)), size))
        least, best = min((about_weighted_mean(x[each], w[each]), each) for each in subsets)
        if least <= chdtri(size - 1, 0.05):
            return best
    return []


def _against_enumeration(k5: ArtefactSnapshot) -> None:
    points = _arrays(evaluate(k5, "lcs"))

    def search() -> list[list[Mask]]:
        return [largest_consistent_subsets(x, u, k5.max_ties + 2) for x, u in points]

    def enumeration() -> list[list[int]]:
        return [_enumerate(x, u) for x, u in points]

    assert [np.flatnonzero(subsets[0]).tolist() for subsets in search()] == enumeration()
    ours, plain = measure(search), measure(enumeration)
    report_time("The subsets alone: our search, with ties", ours)
    report_time("The subsets alone: plain enumeration", plain)
    report("Faster than enumeration, in CPU time", plain.cpu / ours.cpu, "×", at_least=10)


def _against_metafor(k5: ArtefactSnapshot) -> None:
    work = partial(evaluate, k5, "dersimonian-laird")
    ours, result = measure(work), evaluate(k5, "dersimonian-laird")
    report_time("DerSimonian–Laird without the bootstrap", ours)
    rscript = shutil.which("Rscript")
    if not rscript:
        print("R is not installed: no comparison with metafor.", file=sys.stderr)
        return
    table = "".join(
        f"{index},{x!r},{u!r}\n"
        for index, point in enumerate(_arrays(result))
        for x, u in point.T.tolist()
    )
    done = subprocess.run([rscript, "-e", _METAFOR], input=table, capture_output=True, text=True)
    if done.returncode:
        print(f"No comparison with metafor. R said: {done.stderr.strip()}", file=sys.stderr)
        return
    seconds, *values = map(float, done.stdout.split())
    for point, value in zip(result.points, values, strict=True):
        assert point.value is not None
        assert point.u is not None
        assert abs(point.value - value) < 1e-6 * point.u
    report(
        "The same by metafor's rma(), CPU time",
        seconds,
        "s",
        remark="values agree within 1e-6 u",
    )
    report("Faster than metafor, in CPU time", seconds / ours.cpu, "×", at_least=10)


def _entries(count: int, scatter: float, dof: float = np.inf) -> list[Entry]:
    """Simulated results that scatter `scatter` times as much as they state."""
    random = np.random.default_rng(1)
    u = random.lognormal(0, 0.5, count)
    rows = zip(random.normal(0, scatter * u).tolist(), u.tolist(), strict=True)
    return [Entry(Decimal(x), u, f"L{index}", dof=dof) for index, (x, u) in enumerate(rows)]


def _large_subsets() -> None:
    settings = Settings(method="lcs")
    works = [partial(consensus, _entries(200, scatter), settings) for scatter in (1.5, 3, 10)]
    report_time("lcs of 200 laboratories: slowest scatter", slowest(map(measure, works)), 1)
    report("lcs of 200 laboratories: memory", max(map(peak_megabytes, works)), "MB", at_most=300)


def _bootstrap() -> None:
    entries, seeds = _entries(14, 3, dof=10), iter(range(100))

    def work(method: str) -> object:
        # A new seed each time, so that no draws are reused.
        return consensus(entries, Settings(method=method, seed=next(seeds)))

    for method in ("dersimonian-laird", "mandel-paule"):
        timing = measure(partial(work, method))
        report_time(f"10,000 replicates of 14 laboratories: {method}", timing, 0.1)


def _network(instruments: int, sites: int) -> NetworkSnapshot:
    """Simulated: four occupations each, with both height steps."""
    random, first = np.random.default_rng(1), datetime(2024, 5, 1, 18, tzinfo=UTC)
    names = [f"AG-{index}" for index in range(instruments)]
    observations = [
        Observation(
            instrument=name,
            site=f"S{site}",
            start=first + timedelta(days=night),
            end=first + timedelta(days=night, hours=12),
            g=Decimal(f"{random.normal(980_000_000 + 10 * site, 2):.1f}"),
            u=Decimal(f"{random.uniform(2, 3):.1f}"),
            reproducibility=Decimal("1.2"),
            height_m=Decimal("1.3"),
            vgg=Decimal(-300),
        )
        for name in names
        for night, site in enumerate(random.choice(sites, 4, replace=False))
    ]
    gradient = {"a": Decimal(4), "u_a": Decimal(1), "b": Decimal(-310), "u_b": Decimal(2)}
    return NetworkSnapshot(
        identifier="BENCHMARK",
        title="Simulated",
        pilot=names[0],
        method="weighted",
        require_budget=False,
        reference_height_m=Decimal("1.25"),
        participants=tuple(
            Participant(name=name, nmi_or_di=index % 4 < 3) for index, name in enumerate(names)
        ),
        instruments=tuple(
            Instrument(name=name, institute=name, reference_height_m=Decimal("1.21"))
            for name in names
        ),
        sites=tuple(Site(name=f"S{site}", **gradient) for site in range(sites)),
        observations=tuple(observations),
    )
