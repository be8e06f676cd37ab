"""The distribution of λ + e: an effect of standard deviation τ, and a Gaussian error of σ."""

import math
from typing import Protocol

import numpy as np
import scipy

from apps.metrology.chi_squared import Floats

_ROOT_2 = math.sqrt(2)


class Effects(Protocol):
    def log_density(self, r: Floats, tau: Floats, sigma: Floats) -> Floats:
        """At λ + e = r, less a constant."""

    def tail(self, r: Floats, tau: Floats, sigma: Floats) -> tuple[Floats, Floats]:
        """The probability that λ + e exceeds r, and the density there."""

    def spread(self, r: Floats, tau: Floats, variance: Floats) -> Floats:
        """Roughly the variance of the Gaussian that pulls as hard on μ from the distance r."""


class Gaussian:
    def log_density(self, r: Floats, tau: Floats, sigma: Floats) -> Floats:
        variance = tau**2 + sigma**2
        return np.asarray(r**2 * (-0.5 / variance) - 0.5 * np.log(variance))

    def tail(self, r: Floats, tau: Floats, sigma: Floats) -> tuple[Floats, Floats]:
        scale = np.sqrt(tau**2 + sigma**2)
        z = r / scale
        return scipy.special.ndtr(-z), np.exp(-0.5 * z**2) / (math.sqrt(2 * math.pi) * scale)

    def spread(self, r: Floats, tau: Floats, variance: Floats) -> Floats:
        return variance + tau**2


class Laplace:
    """With z = |r|/σ and a = √2·σ/τ, all follows from the terms exp(a²/2 ∓ az)·Φ(±z − a)."""

    def log_density(self, r: Floats, tau: Floats, sigma: Floats) -> Floats:
        exponent, near, far = _terms(np.abs(r) / sigma, _ROOT_2 * sigma / tau)
        return np.asarray(exponent + np.log((near + far) / tau))

    def tail(self, r: Floats, tau: Floats, sigma: Floats) -> tuple[Floats, Floats]:
        z = np.abs(r) / sigma
        exponent, near, far = _terms(z, _ROOT_2 * sigma / tau)
        half = np.exp(exponent) / 2
        beyond = scipy.special.ndtr(-z) + half * (near - far)
        return np.where(r < 0, 1 - beyond, beyond), half * (near + far) * (_ROOT_2 / tau)

    def spread(self, r: Floats, tau: Floats, variance: Floats) -> Floats:
        return np.maximum(variance + tau**2 / 2, np.abs(r) * tau / _ROOT_2)


def _terms(z: Floats, a: Floats) -> tuple[Floats, Floats, Floats]:
    """The two terms over a common factor, and first its logarithm, so that none overflows."""
    gap = (z - a) / _ROOT_2
    past = gap > 0
    exponent = np.where(past, a * (a / 2 - z), -0.5 * z**2)
    half = np.exp(-np.square(np.clip(gap, 0, 26))) / 2
    near = half * scipy.special.erfcx(np.abs(gap))
    return exponent, np.where(past, 1 - near, near), half * scipy.special.erfcx((z + a) / _ROOT_2)
