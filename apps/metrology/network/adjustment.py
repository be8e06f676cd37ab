"""The least-squares fit of g_ik = g_k + δ_i + ε_ik, for instrument i on site k.

The covariance of the observations is V = diag(own) + s_i² within each instrument. An error that
an instrument's observations share cannot be told from its δ_i. So it adds s_i² to the variance
of δ_i and touches nothing else, and weighting by V⁻¹ is exactly weighting by 1/own. V is never
formed.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from apps.metrology.chi_squared import Floats, consistency
from apps.metrology.result import Consistency

# A residual with less than this share of its observation's variance is checked by nothing.
_LEAST_REDUNDANCY = 1e-9


@dataclass(frozen=True, kw_only=True)
class Network:
    """Connected observations, with their sites and instruments numbered from 0."""

    site: NDArray[np.int_]
    instrument: NDArray[np.int_]
    g: Floats  # less a nominal value
    own_variance: Floats
    shared_variance: Floats  # s², for each instrument

    @cached_property
    def sites(self) -> int:
        return int(self.site.max()) + 1

    @cached_property
    def variance(self) -> Floats:
        return self.own_variance + self.shared_variance[self.instrument]


@dataclass(frozen=True, kw_only=True)
class Solution:
    g: Floats
    u_g: Floats
    delta: Floats
    u_delta: Floats


class Adjustment:
    """The fit with the first site held at 0. `constrain` then moves it to any level."""

    def __init__(self, network: Network, weights: Floats) -> None:
        self._network = network
        self._columns = site, instrument = network.site, network.sites + network.instrument
        self._size = network.sites + len(network.shared_variance)
        inverse = np.zeros((self._size, self._size))
        inverse[1:, 1:] = np.linalg.inv(self._normal_matrix(weights)[1:, 1:])
        self._estimates = np.zeros(self._size)
        self.residuals = network.g
        # The second pass removes the first one's rounding, where g differs widely between sites.
        for _ in range(2):
            weighted = weights * self.residuals
            sums = sum(np.bincount(column, weighted, self._size) for column in self._columns)
            self._estimates += inverse @ sums
            self.residuals = network.g - self._estimates[site] - self._estimates[instrument]

        own = network.own_variance
        covariance = inverse @ self._normal_matrix(weights**2 * own) @ inverse
        leverage = weights * self._of_fitted_values(inverse)
        self._residual_variance = own * (1 - 2 * leverage) + self._of_fitted_values(covariance)
        biases = np.arange(network.sites, self._size)
        covariance[biases, biases] += network.shared_variance
        self._covariance: Floats = covariance

    @property
    def biases(self) -> Floats:
        """Each δ, up to a constant."""
        return self._estimates[self._network.sites :]

    @property
    def bias_covariance(self) -> Floats:
        return self._covariance[self._network.sites :, self._network.sites :]

    def fitted(self, site: int, instrument: int) -> float:
        return float(self._estimates[site] + self.biases[instrument])

    def constrain(self, c: Floats, d: float, u_d: float) -> Solution:
        """The solution with Σ cᵢ δᵢ = d, for weights `c` that sum to 1."""
        sites = self._network.sites
        shift = d - c @ self.biases
        with_level = self._covariance[:, sites:] @ c
        level = c @ with_level[sites:] + u_d**2
        variances = self._covariance.diagonal() + level
        return Solution(
            g=self._estimates[:sites] - shift,
            u_g=np.sqrt(np.maximum(variances[:sites] + 2 * with_level[:sites], 0)),
            delta=self.biases + shift,
            u_delta=np.sqrt(np.maximum(variances[sites:] - 2 * with_level[sites:], 0)),
        )

    def standardised_residuals(self) -> list[float | None]:
        checked = self._residual_variance > _LEAST_REDUNDANCY * self._network.own_variance
        ratios = self.residuals / np.sqrt(np.where(checked, self._residual_variance, 1))
        return [ratio if ok else None for ratio, ok in zip(ratios.tolist(), checked, strict=True)]

    def _normal_matrix(self, weights: Floats) -> Floats:
        matrix = np.zeros((self._size, self._size))
        for row in self._columns:
            for column in self._columns:
                np.add.at(matrix, (row, column), weights)
        return matrix

    def _of_fitted_values(self, matrix: Floats) -> Floats:
        """The diagonal of X·matrix·Xᵀ, for the design matrix X."""
        site, instrument = self._columns
        return matrix[site, site] + 2 * matrix[site, instrument] + matrix[instrument, instrument]


def residual_consistency(network: Network) -> Consistency | None:
    """Only the fit weighted by V⁻¹ has a chi-squared distribution, so every method reports it."""
    weights = 1 / network.own_variance
    unknowns = network.sites + len(network.shared_variance) - 1
    residuals = Adjustment(network, weights).residuals
    return consistency(float(weights @ residuals**2), len(weights) - unknowns)
