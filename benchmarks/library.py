"""`import keycomp`, and its quadrature against a sampler of the same model."""

import csv
import shutil
import subprocess
import sys
from pathlib import Path

import keycomp
from benchmarks.timing import measure, report, report_time

# Third-party data, kept beside the project.
_NICKEL = Path(__file__).resolve().parents[2] / "shared/published/ccqm-k155-nickel/results.csv"
_MADE_UP = [
    {"value": str(value), "u": str(u), "dof": "30", "in_kcrv": "1"}
    for value, u in zip(
        (4.3, 4.5, 4.52, 4.53, 4.57, 4.58, 4.6, 4.7, 4.75),
        (0.07, 0.15, 0.02, 0.02, 0.02, 0.07, 0.06, 0.4, 0.09),
        strict=True,
    )
]
# Reads x,u,ν. Prints the CPU time, the mean and standard deviation of μ, and the mean of τ.
_JAGS = """
suppressMessages(library(rjags))
table <- read.csv(file("stdin"), header = FALSE)
x <- table$V1; u <- table$V2; nu <- table$V3
model <- "model {
  mu ~ dnorm(0, 1e-10)
  tau ~ dt(0, 1 / tau_scale^2, 1) T(0, )
  for (j in 1:length(x)) {
    lambda[j] ~ dnorm(0, 1 / tau^2)
    sigma[j] ~ dt(0, 1 / sigma_scale^2, 1) T(0, )
    u2[j] ~ dgamma(nu[j] / 2, nu[j] / (2 * sigma[j]^2))
    x[j] ~ dnorm(mu + lambda[j], 1 / sigma[j]^2)
  }
}"
data <- list(x = x, u2 = u^2, nu = nu, tau_scale = mad(x), sigma_scale = median(u))
start <- list(mu = median(x), sigma = u, .RNG.name = "base::Mersenne-Twister", .RNG.seed = 1)
time <- system.time({
  chain <- jags.model(textConnection(model), data, start, quiet = TRUE)
  draws <- coda.samples(chain, c("mu", "tau"), 250000, thin = 10, progress.bar = "none")[[1]]
})
cat(sum(time[1:2]), mean(draws[, "mu"]), sd(draws[, "mu"]), mean(draws[, "tau"]))
"""


def time_import() -> None:
    """With the start of Python."""
    command = [sys.executable, "-c", "import keycomp"]
    timing = measure(lambda: subprocess.run(command, check=True))
    report("import keycomp, in a new process", timing.wall, "s", at_most=0.5)


def against_jags() -> None:
    name, rows = "9 made-up results", _MADE_UP
    if _NICKEL.exists():
        name, rows = "CCQM-K155, nickel", list(csv.DictReader(_NICKEL.read_text().splitlines()))
    x, u, dof, inside = ([row[key] for row in rows] for key in ("value", "u", "dof", "in_kcrv"))

    def work() -> keycomp.Consensus:
        return keycomp.consensus(x, u, "bayes-gauss", dof=dof, in_reference=inside)

    ours, found = measure(work), work()
    report_time(f"bayes-gauss on {name}, with every U", ours)
    if not (rscript := shutil.which("Rscript")):
        print("R is not installed: no comparison with JAGS.", file=sys.stderr)
        return
    table = "".join(f"{r['value']},{r['u']},{r['dof']}\n" for r in rows if r["in_kcrv"] == "1")
    done = subprocess.run([rscript, "-e", _JAGS], input=table, capture_output=True, text=True)
    if done.returncode:
        print(f"No comparison with JAGS. R said: {done.stderr.strip()}", file=sys.stderr)
        return
    seconds, *sampled = map(float, done.stdout.split())
    assert found.u is not None
    pairs = zip((found.value, found.u, found.tau), sampled, strict=True)
    apart = max(abs((figure or 0) - theirs) for figure, theirs in pairs) / found.u
    assert apart < 0.1
    remark = f"value, u and τ agree within {apart:.1g} u"
    report("The same by JAGS, 250,000 iterations, CPU time", seconds, "s", remark=remark)
    report("Faster than JAGS, in CPU time", seconds / ours.cpu, "×", at_least=50)
