"""The joint posterior of μ and τ on a grid, for the trapezoidal rule.

A row has one τ = τ₀·exp(v − exp(−v)), and its own nodes μ = centre + 2·width·sinh(t/2). The steps
of v and t are even. The integrand dies away at all four edges, so the rule converges fast, and
every other node gives a coarser rule to check it by.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import scipy

from apps.metrology.artefact.bayes.model import NEGLIGIBLE, Model
from apps.metrology.chi_squared import Floats

_REACH = 8.0  # of t: 54 widths
_SLICE = 2048  # nodes at a time, so that the arrays stay in the processor's cache


@dataclass(frozen=True, kw_only=True)
class Grid:
    tau: Floats
    tau_steps: Floats  # dτ/dv
    centre: Floats
    width: Floats
    t: Floats
    log_density: Floats  # a row for each τ

    @cached_property
    def mu(self) -> Floats:
        return _nodes(self.centre, self.width, self.t)

    @cached_property
    def weights(self) -> Floats:
        logs = self.log_density + np.log(self.tau_steps * self.width)[:, None]
        weights = np.exp(logs - logs.max()) * np.cosh(self.t / 2)
        return np.asarray(weights / weights.sum())

    @cached_property
    def moments(self) -> Floats:
        """The mean and standard deviation of μ, and the mean of τ."""
        mean = (self.weights * self.mu).sum()
        variance = (self.weights * (self.mu - mean) ** 2).sum()
        return np.array([mean, math.sqrt(variance), self.weights.sum(axis=1) @ self.tau])

    def thinned(self, rows: int, columns: int) -> "Grid":
        """With every `rows`th τ and every `columns`th μ."""
        return replace(
            self,
            tau=self.tau[::rows],
            tau_steps=self.tau_steps[::rows],
            centre=self.centre[::rows],
            width=self.width[::rows],
            t=self.t[::columns],
            log_density=self.log_density[::rows, ::columns],
        )

    def distribution(self, mu: Floats) -> tuple[Floats, Floats]:
        """The distribution function and density of μ, by sinc interpolation along each row."""
        scaled = (mu[:, None] - self.centre) / (2 * self.width)
        step = self.t[1] - self.t[0]
        offsets = (2 * np.arcsinh(scaled)[..., None] - self.t) / step
        below = (
            0.5
            + (self.weights * scipy.special.sici(math.pi * offsets)[0]).sum(axis=(1, 2)) / math.pi
        )
        rows = (self.weights * np.sinc(offsets)).sum(axis=2)
        return below, (rows / (step * self.width * np.hypot(1, scaled))).sum(axis=1)


def build_grid(model: Model, tau_halvings: int, mu_halvings: int) -> Grid:
    tau, tau_steps = _tau_nodes(model, 2**tau_halvings)
    centre, width = model.locate(tau)
    # Rows count by their mass, or by their share of the variance of μ.
    mass = model.log_posterior(centre, tau) + np.log(tau_steps * width)
    share = mass + 2 * np.log(np.maximum(width / width[mass.argmax()], 1))
    kept = np.flatnonzero(share > mass.max() - NEGLIGIBLE)
    rows = slice(max(kept[0] - 1, 0), kept[-1] + 2)
    tau, tau_steps, centre, width = tau[rows], tau_steps[rows], centre[rows], width[rows]
    t = np.linspace(-_REACH, _REACH, 32 * 2**mu_halvings + 1)
    density = log_density(model, _nodes(centre, width, t), tau)
    return Grid(tau=tau, tau_steps=tau_steps, centre=centre, width=width, t=t, log_density=density)


def log_density(model: Model, mu: Floats, tau: Floats) -> Floats:
    """`mu` has a row for each of `tau`."""
    flat, taus = mu.ravel(), np.repeat(tau, mu.shape[1])
    parts = [
        model.log_posterior(flat[at : at + _SLICE], taus[at : at + _SLICE])
        for at in range(0, len(flat), _SLICE)
    ]
    return np.concatenate(parts).reshape(mu.shape)


def _nodes(centre: Floats, width: Floats, t: Floats) -> Floats:
    return np.asarray(centre[:, None] + 2 * width[:, None] * np.sinh(t / 2))


def _tau_nodes(model: Model, fineness: int) -> tuple[Floats, Floats]:
    """From below every scale of the data, to where the variance of μ has converged."""
    count = len(model.x)
    smallest = min(model.tau_scale, model.u.min())
    largest = max(np.ptp(model.x), model.u.max())
    end = math.log(largest / smallest) + 1 + NEGLIGIBLE / (count - 2)
    v = np.arange(-2.8, end, min(0.25, 0.6 / math.sqrt(count)) / fineness)
    tau = smallest * np.exp(v - np.exp(-v))
    return tau, tau * (1 + np.exp(-v))
