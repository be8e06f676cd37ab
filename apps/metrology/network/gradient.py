"""A site's g(z) = a z² + b z, fitted to gravity differences measured between heights."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from apps.metrology import checks
from apps.metrology.chi_squared import consistency
from apps.metrology.errors import InputError
from apps.metrology.network.snapshot import Site
from apps.metrology.result import Consistency


@dataclass(frozen=True, kw_only=True)
class HeightDifference:
    """dg = g(to_m) − g(from_m), in µGal: negative going up."""

    from_m: Decimal
    to_m: Decimal
    dg: Decimal
    u: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class GradientFit:
    site: Site
    residuals: tuple[float, ...]  # measured − fitted, in µGal
    # None where no uncertainties were stated, or no difference is redundant.
    consistency: Consistency | None


def fit_gradient(site: str, differences: Sequence[HeightDifference], degree: int) -> GradientFit:
    """Least squares of the first or second degree, taking the differences as independent.

    The covariance follows from the stated uncertainties or, where none is stated, from the scatter.
    """
    checks.refuse(_faults(site, differences, degree))
    design = np.array(
        [
            [float(each.to_m**power - each.from_m**power) for power in range(1, degree + 1)]
            for each in differences
        ]
    )
    measured = np.array([float(each.dg) for each in differences])
    u = np.array([float(each.u or 1) for each in differences])
    scaled = design / u[:, None]
    if np.linalg.matrix_rank(scaled) < degree:
        raise InputError(
            f"Site {site}: these heights cannot tell a curved profile from a straight one. "
            "Add a difference about another mid-height, or fit the first degree."
        )
    estimator = np.linalg.pinv(scaled)
    coefficients = estimator @ (measured / u)
    covariance = estimator @ estimator.T
    residuals = measured - design @ coefficients
    chi_squared, dof = float(np.sum((residuals / u) ** 2)), len(differences) - degree
    stated = differences[0].u is not None
    if not stated:
        covariance *= chi_squared / dof
    curved = degree == 2
    fitted = Site(
        name=site,
        b=_decimal(coefficients[0]),
        u_b=_decimal(covariance[0, 0] ** 0.5),
        a=_decimal(coefficients[1]) if curved else None,
        u_a=_decimal(covariance[1, 1] ** 0.5) if curved else None,
        cov_ab=_decimal(covariance[0, 1]) if curved else None,
    )
    return GradientFit(
        site=fitted,
        residuals=tuple(residuals.tolist()),
        consistency=consistency(chi_squared, dof) if stated else None,
    )


def _decimal(value: float) -> Decimal:
    # a and b are strongly correlated, so the transfer's variance needs more than printed digits.
    return Decimal(f"{value:.7g}")


def _faults(site: str, differences: Sequence[HeightDifference], degree: int) -> Iterator[str]:
    if degree not in (1, 2):
        yield f"Site {site}: the degree is {degree}, but must be 1 or 2."
    stated = any(each.u is not None for each in differences)
    needed = degree if stated else degree + 1
    if len(differences) < needed:
        yield (
            f"Site {site}: a fit of degree {degree} needs {needed} or more differences"
            f"{'' if stated else ' when no uncertainties are stated'}, and has {len(differences)}."
        )
    for row, each in enumerate(differences, 1):
        place = f"Site {site}, difference {row}"
        yield from checks.number(place, "the first height", each.from_m)
        yield from checks.number(place, "the second height", each.to_m)
        yield from checks.number(place, "the gravity difference", each.dg)
        if each.from_m == each.to_m:
            yield f"{place}: both heights are {each.to_m} m."
        if each.u is not None:
            yield from checks.positive(place, "the uncertainty", each.u)
        elif stated:
            yield f"{place}: the uncertainty is missing. State all of them, or none."
