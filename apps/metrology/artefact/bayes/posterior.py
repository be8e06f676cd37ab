"""The posterior's figures, on a grid that is refined until they settle."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from apps.metrology.artefact.bayes.effects import Effects
from apps.metrology.artefact.bayes.grid import Grid, build_grid, log_density
from apps.metrology.artefact.bayes.model import Batch, Model
from apps.metrology.artefact.estimators import NoReferenceValueError, Sample
from apps.metrology.artefact.roots import rising_roots
from apps.metrology.chi_squared import Floats

# How far a figure may move when the steps are doubled, relative to u, τ or U. The finer rule,
# whose figures are given, is far closer than that.
TOLERANCE = 2e-3
_WORST = 0.05  # the same, where the grid can be refined no more
_MOST_HALVINGS = 6
_OUTSIDE = 0.05  # of the 95 % intervals
_SLIGHT = 1e-9  # a node of less probability cannot move a limit


@dataclass(frozen=True, kw_only=True)
class Posterior:
    value: float
    u: float
    tau: float
    interval: tuple[float, float]
    half_widths: Floats  # of each result's μ + λ + e
    numerical_error: float  # the most that any of these moves when the steps are doubled


def posterior(sample: Sample, effects: Effects) -> Posterior:
    model = Model(sample, effects)
    grid, limits, error = _settled(model)
    mean, u, tau = (model.unit * grid.moments).tolist()
    low, high = (model.origin + model.unit * limits[:2]).tolist()
    return Posterior(
        value=model.origin + mean,
        u=u,
        tau=tau,
        interval=(low, high),
        half_widths=model.unit * limits[2:],
        numerical_error=model.unit * error,
    )


def density(sample: Sample, effects: Effects, values: Floats) -> Floats:
    """The posterior density of μ at these values."""
    model = Model(sample, effects)
    grid = _settled(model)[0]
    mu = np.tile((values - model.origin) / model.unit, (len(grid.tau), 1))
    top, steps = grid.log_density.max(), (grid.t[1] - grid.t[0]) * np.cosh(grid.t / 2)
    total = (grid.tau_steps * grid.width) @ np.exp(grid.log_density - top) @ steps
    rows = np.exp(log_density(model, mu, grid.tau) - top)
    return np.asarray(grid.tau_steps @ rows / (total * model.unit))


def _settled(model: Model) -> tuple[Grid, Floats, float]:
    """The grid, the interval's limits and then the half-widths, and the numerical error."""
    in_tau = in_mu = 0
    while True:
        grid, last = build_grid(model, in_tau, in_mu), in_tau + in_mu >= _MOST_HALVINGS
        _, u, tau = grid.moments
        scales = np.array([u, u, max(u, tau)])
        by_tau = np.abs(grid.thinned(2, 1).moments - grid.moments)
        by_mu = np.abs(grid.thinned(1, 2).moments - grid.moments)
        if last or ((by_tau + by_mu) / scales).max() <= TOLERANCE:
            limits, moved = _limits(model, grid)
            errors = np.concatenate((by_tau + by_mu, moved))
            # An end of the interval is judged as an expanded uncertainty is.
            worst = (errors / np.concatenate((scales, [2 * u, 2 * u], limits[2:]))).max()
            if worst <= (_WORST if last else TOLERANCE):
                return grid, limits, float(errors.max())
            if last:
                raise NoReferenceValueError("The quadrature does not converge on these results")
        if (by_tau / scales).max() > max((by_mu / scales).max(), TOLERANCE / 4):
            in_tau += 1
        else:
            in_mu += 1


def _limits(model: Model, grid: Grid) -> tuple[Floats, Floats]:
    """Each is solved on the coarser grid. One Newton step on the finer corrects and checks it."""
    coarse = grid.thinned(2, 2)
    mean, u, tau = coarse.moments
    sides = np.array([-1.0, 1.0])

    def excess(on: Grid, at: Floats) -> tuple[Floats, Floats]:
        below, slope = on.distribution(at)
        return below - (0.5 + sides * (1 - _OUTSIDE) / 2), slope

    bound = np.full(2, u / math.sqrt(_OUTSIDE / 2))  # by Chebyshev's inequality
    start = mean + 2 * u * sides
    ends = rising_roots(partial(excess, coarse), start, mean - bound, mean + bound, 1e-4 * u)
    limits, steps = np.zeros(2 + model.count), np.zeros(2 + model.count)
    limits[:2], steps[:2] = ends, np.divide(*excess(grid, ends))
    for batch in model.batches:
        rough = _Predictive(model, coarse, batch)
        typical = batch.sigma[:, np.argmax(batch.log_weights), 0]
        start = 2 * np.sqrt(u**2 + tau**2 + typical**2)
        found = rising_roots(rough.excess, start, 0 * start, rough.bound(), 3e-3 * start)
        limits[2 + batch.indices] = found
        steps[2 + batch.indices] = np.divide(*_Predictive(model, grid, batch).excess(found))
    return limits - steps, np.abs(steps)


class _Predictive:
    """The distribution of μ + λ + e about its mean, for each result of a batch."""

    def __init__(self, model: Model, grid: Grid, batch: Batch) -> None:
        kept = grid.weights > _SLIGHT
        mu, tau = grid.mu[kept], np.broadcast_to(grid.tau[:, None], kept.shape)[kept]
        weights = (grid.weights[kept] * model.sigma_shares(batch, mu, tau)).reshape(-1, len(mu))
        sigmas, nodes = np.nonzero(weights > _SLIGHT)
        self._effects, self._weights = model.effects, weights[sigmas, nodes]
        self._mu, self._tau = mu[nodes] - grid.moments[0], tau[nodes]
        self._sigma = batch.sigma[:, sigmas, 0]

    def bound(self) -> Floats:
        """That the half-width cannot exceed, by Chebyshev's inequality."""
        variances = (self._mu**2 + self._tau**2 + self._sigma**2) @ self._weights
        return np.asarray(np.sqrt(variances / _OUTSIDE))

    def excess(self, half_width: Floats) -> tuple[Floats, Floats]:
        """Rises through 0 at the half-width that holds 95 %; and its slope."""
        outside = slope = np.zeros(len(half_width))
        for mu in (self._mu, -self._mu):
            tail, height = self._effects.tail(half_width[:, None] + mu, self._tau, self._sigma)
            outside, slope = outside + tail @ self._weights, slope + height @ self._weights
        outside = np.maximum(outside, 1e-300)
        return np.log(_OUTSIDE / outside), slope / outside
