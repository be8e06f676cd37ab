"""The chi-squared test."""

import numpy as np
import scipy  # it loads `special` at first use, which spares an idle worker 15 MB
from numpy.typing import NDArray

from apps.metrology.result import SIGNIFICANCE, Consistency

Floats = NDArray[np.float64]


def critical_values(dof: NDArray[np.int_]) -> Floats:
    """The largest chi-squared that passes, for each number of degrees of freedom."""
    return np.asarray(scipy.special.chdtri(dof, SIGNIFICANCE))


def consistency(chi_squared: float, dof: int) -> Consistency | None:
    """None where there is nothing to test."""
    if dof < 1:
        return None
    chi_squared = max(float(chi_squared), 0.0)
    return Consistency(
        chi_squared=chi_squared, dof=dof, p_value=float(scipy.special.chdtrc(dof, chi_squared))
    )


def about_weighted_mean(x: Floats, w: Floats) -> float:
    """Chi-squared of independent results with weights 1/u²."""
    return float(w @ (x - w @ x / w.sum()) ** 2)
