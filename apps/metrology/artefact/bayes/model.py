"""The priors and the likelihood, with each σⱼ summed over its own nodes."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from apps.metrology.artefact.bayes.effects import Effects
from apps.metrology.artefact.estimators import Sample, scaled_mad
from apps.metrology.chi_squared import Floats

NEGLIGIBLE = 20.0  # a weight this far below the largest, in its logarithm
_EXACT_DOF = 1e9
_LARGEST_BATCH = 16


class Batch(NamedTuple):
    """Results with equally many nodes of σ. The axes are the result, σ, and one for the grid."""

    indices: NDArray[np.int_]
    x: Floats
    sigma: Floats
    log_weights: Floats
    members: bool


class Model:
    """In units of the members' median u, about their median value."""

    def __init__(self, sample: Sample, effects: Effects) -> None:
        members = sample.members
        self.origin = float(np.median(sample.x[members]))
        self.unit = float(np.median(sample.u[members]))
        x, u = (sample.x - self.origin) / self.unit, sample.u / self.unit
        dof = np.full(len(x), math.inf) if sample.dof is None else sample.dof
        self.effects, self.count = effects, len(x)
        self.x, self.u, self.dof = x[members], u[members], np.minimum(dof[members], _EXACT_DOF)
        self.tau_scale = scaled_mad(self.x) or 1.0
        self.batches = list(self._batches(x, u, dof, members))

    def log_posterior(self, mu: Floats, tau: Floats) -> Floats:
        """Less a constant, at each pair of the two flat arrays."""
        total = -np.log1p((tau / self.tau_scale) ** 2)
        for batch in self.batches:
            if batch.members:
                total += _log_sum(self._log_terms(batch, mu, tau)).sum(axis=0)
        return np.asarray(total)

    def sigma_shares(self, batch: Batch, mu: Floats, tau: Floats) -> Floats | float:
        """The probability of each node of σ, given μ and τ."""
        if batch.sigma.shape[1] == 1:
            return 1.0
        terms = self._log_terms(batch, mu, tau)
        return np.asarray(np.exp(terms - _log_sum(terms)[:, None]))

    def locate(self, tau: Floats) -> tuple[Floats, Floats]:
        """Roughly where μ lies at each τ, and how widely, by reweighted least squares."""
        centre, tau = np.zeros(len(tau)), tau[:, None]
        for _ in range(8):
            r = self.x - centre[:, None]
            variance = (self.dof * self.u**2 + np.maximum(r**2 - tau**2, 0)) / (self.dof + 1)
            w = 1 / self.effects.spread(r, tau, variance)
            centre = w @ self.x / w.sum(axis=1)
        return centre, w.sum(axis=1) ** -0.5

    def _log_terms(self, batch: Batch, mu: Floats, tau: Floats) -> Floats:
        return self.effects.log_density(batch.x - mu, tau, batch.sigma) + batch.log_weights

    def _batches(
        self, x: Floats, u: Floats, dof: Floats, members: NDArray[np.bool_]
    ) -> Iterator[Batch]:
        uncertain = members & (dof < _EXACT_DOF)
        for index in np.flatnonzero(uncertain)[:, None]:
            sigma, log_weights = self._sigma_nodes(u[index].item(), dof[index].item())
            nodes = sigma[None, :, None], log_weights[None, :, None]
            yield Batch(index, x[index, None, None], *nodes, members=True)
        for inside in (True, False):
            exact = np.flatnonzero(~uncertain & (members == inside))
            for start in range(0, len(exact), _LARGEST_BATCH):
                some = exact[start : start + _LARGEST_BATCH]
                yield Batch(some, x[some, None, None], u[some, None, None], np.zeros(1), inside)

    def _sigma_nodes(self, u: float, dof: float) -> tuple[Floats, Floats]:
        """The trapezoidal rule in log σ, whose relative error at this step is about 1e-6."""
        s = np.arange(-60, 200) / math.sqrt(2 * dof + 8)
        sigma = u * np.exp(s)
        log_weights = (1 - dof) * s - dof / 2 * np.expm1(-2 * s) - np.log1p(sigma**2)
        log_weights -= log_weights.max()
        # A large σ can explain an outlier, so the nodes reach further, until τ does that better.
        span = np.ptp(self.x)
        outlying = log_weights - s - (span / sigma) ** 2 / 2
        last = np.flatnonzero(outlying >= outlying.max() - NEGLIGIBLE)[-1]
        by_tau = (len(self.x) + 1) * math.log1p(span / min(self.u.min(), self.tau_scale))
        further = (s > 0) & (s <= s[last]) & (log_weights > -NEGLIGIBLE - by_tau)
        kept = (log_weights > -NEGLIGIBLE) | further
        return sigma[kept], log_weights[kept]


def _log_sum(terms: Floats) -> Floats:
    """log Σ exp over the axis of σ."""
    if terms.shape[1] == 1:
        return terms[:, 0]
    top = terms.max(axis=1)
    return np.asarray(top + np.log(np.exp(np.maximum(terms - top[:, None], -100)).sum(axis=1)))
