"""The Shapiro–Wilk test, by Royston's approximations (Applied Statistics 44, 1995, 547–551).

SciPy has the same, but importing `scipy.stats` costs a web process half a second and 45 MB.
"""

import math

import numpy as np
import scipy
from numpy.polynomial.polynomial import polyval

from apps.metrology.chi_squared import Floats

# Polynomials in 1/√n, which correct the last two weights.
_TAILS = (
    (0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633),
    (0, 0.221157, -0.147981, -2.071190, 4.434685, -2.706056),
)


def shapiro_wilk(sample: Floats) -> float:
    """The p-value, of four or more values that are not all the same."""
    n, x = len(sample), np.sort(sample - sample.mean()) / np.ptp(sample)
    unexplained = 1 - (_weights(n) @ x) ** 2 / (x @ x)  # 1 − W
    if unexplained <= 0:
        return 1.0
    if n <= 11:
        y = -math.log(0.459 * n - 2.273 - math.log(unexplained))
        mean = polyval(n, (0.544, -0.39978, 0.025054, -6.714e-4))
        log_deviation = polyval(n, (1.3822, -0.77857, 0.062767, -0.0020322))
    else:
        y = math.log(unexplained)
        mean = polyval(math.log(n), (-1.5861, -0.31082, -0.083751, 0.0038915))
        log_deviation = polyval(math.log(n), (-0.4803, -0.082676, 0.0030302))
    return float(scipy.special.ndtr((mean - y) / math.exp(log_deviation)))


def _weights(n: int) -> Floats:
    scores = scipy.special.ndtri((np.arange(1, n + 1) - 0.375) / (n + 0.25))
    ends = 2 if n > 5 else 1
    corrections = [polyval(n**-0.5, each) for each in _TAILS[-ends:]]
    tail = scores[-ends:] / np.linalg.norm(scores) + corrections
    middle = scores[ends:-ends]
    middle = middle * math.sqrt((1 - 2 * tail @ tail) / (middle @ middle))
    return np.concatenate([-tail[::-1], middle, tail])
