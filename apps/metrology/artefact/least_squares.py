"""Generalised least squares for one reference value in each loop."""

import numpy as np

from apps.metrology.artefact.estimators import Sample
from apps.metrology.artefact.lcs import Mask
from apps.metrology.chi_squared import Floats, about_weighted_mean, consistency
from apps.metrology.result import Consistency


def loop_matrix(sample: Sample) -> Floats:
    """X: a row for each result, with 1 in the column of its loop."""
    if sample.loops is None:
        return np.ones((len(sample.x), 1))
    return np.eye(sample.loops.max() + 1)[sample.loops]


def gain(sample: Sample, members: Mask) -> Floats:
    """K = (XᵀV⁻¹X)⁻¹XᵀV⁻¹ over the members, and 0 for the others. Each loop needs a member."""
    u = sample.u[members, None]
    design = loop_matrix(sample)[members]
    weighted = _solve(sample, members, design / u) / u
    found = np.zeros((design.shape[1], len(members)))
    found[:, members] = np.linalg.solve(design.T @ weighted, weighted.T)
    return found


def consistency_of(sample: Sample, members: Mask) -> Consistency | None:
    """The chi-squared test of the members about their generalised mean."""
    x, u = sample.x[members], sample.u[members]
    if not len(x):
        return None
    if sample.correlation is None and sample.loops is None:
        return consistency(about_weighted_mean(x, u**-2), len(x) - 1)
    design = loop_matrix(sample)[members] / u[:, None]
    solved = _solve(sample, members, np.column_stack((design, x / u)))
    weighted = solved[:, :-1]
    means = np.linalg.solve(design.T @ weighted, weighted.T @ (x / u))
    chi_squared = (x / u - design @ means) @ (solved[:, -1] - weighted @ means)
    return consistency(float(chi_squared), len(x) - len(means))


def _solve(sample: Sample, members: Mask, right: Floats) -> Floats:
    """By the correlations and not the covariances, whose sizes may differ by many decades."""
    if sample.correlation is None:
        return right
    among = sample.correlation if members.all() else sample.correlation[members][:, members]
    return np.asarray(np.linalg.solve(among, right), dtype=float)
