"""A budget as its author stated it. Numbers keep their digits; None is a cell left empty."""

from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain
from typing import Literal

from apps.metrology.errors import InputError

Role = Literal["instrument", "site", "band"]

# Within this, c²·u² and its sum over any table stay inside the range of a float.
_LARGEST_EXPONENT = 70
_MOST_CORRELATED = 200


def _check_range(figures: "BudgetRow | StatedTotals | Band", place: str) -> None:
    for number in vars(figures).values():
        if isinstance(number, Decimal) and not (
            number.is_finite() and abs(number.adjusted()) <= _LARGEST_EXPONENT
        ):
            raise InputError(f"{place}: {number} is out of range for a budget.")


@dataclass(frozen=True, kw_only=True)
class BudgetRow:
    """One influence quantity. Its inputs are in `unit`, its contribution in the budget's unit."""

    name: str
    value: str = ""  # the quantity's estimate; shown, never computed with
    unit: str = ""
    u_or_a: Decimal | None = None  # used only where no other input is given
    evaluation: Literal["", "A", "B"] = ""
    type_a: Decimal | None = None  # standard deviation s
    type_b: Decimal | None = None  # half-width a
    distribution: str = ""
    u: Decimal | None = None  # u(x); used only where type A and type B are empty
    variance: Decimal | None = None  # u²(x); used only where u is empty too
    sensitivity: Decimal | None = None
    correction: Decimal | None = None
    variance_contribution: Decimal | None = None  # c²·u²(x)
    u_contribution: Decimal | None = None  # |c|·u(x)
    dof: Decimal | None = None  # None: infinite
    mark: Literal["", "negligible", "unknown"] = ""
    unread: str = ""  # what the sheet had in place of numbers, such as #DIV/0!
    divisor: Decimal | None = None  # of type B or `u_or_a`; it wins over the distribution
    covariance: Decimal | None = None  # a signed term of the variance, stated as a row of its own

    def __post_init__(self) -> None:
        if not self.name:
            raise InputError("A row of a budget needs a name.")
        _check_range(self, f"“{self.name}”")
        if any(v is not None and v < 0 for v in (self.variance, self.variance_contribution)):
            raise InputError(f"“{self.name}”: a variance cannot be negative.")


@dataclass(frozen=True, kw_only=True)
class Correlation:
    """Between the input quantities of two rows, which are known by their names."""

    first: str
    second: str
    r: Decimal

    def __post_init__(self) -> None:
        if not (self.r.is_finite() and -1 <= self.r <= 1):
            raise InputError(
                f"The correlation of “{self.first}” and “{self.second}” is {self.r}; "
                "it must lie between -1 and 1."
            )
        if self.first == self.second:
            raise InputError(f"“{self.first}” cannot be correlated with itself.")


@dataclass(frozen=True, kw_only=True)
class StatedTotals:
    correction: Decimal | None = None
    variance: Decimal | None = None
    u: Decimal | None = None
    dof: Decimal | None = None
    k: Decimal | None = None
    U: Decimal | None = None
    U_relative: Decimal | None = None
    U_uncorrected: Decimal | None = None  # k·u + |Σ Δg|

    def __post_init__(self) -> None:
        _check_range(self, "The totals")


@dataclass(frozen=True, kw_only=True)
class Band:
    """The points of an artefact comparison that a budget holds for. None is no limit."""

    low: Decimal | None = None
    high: Decimal | None = None
    includes_low: bool = True
    includes_high: bool = True
    unit: str = ""  # of the limits; empty for the comparison's own
    series: str = ""  # a series' key or quantity; empty for every series that the unit suits

    def __post_init__(self) -> None:
        _check_range(self, "The band")
        if self.low is not None and self.high is not None and self.low > self.high:
            raise InputError(f"The band starts at {self.low}, above its end at {self.high}.")


@dataclass(frozen=True, kw_only=True)
class Budget:
    name: str
    unit: str
    role: Role = "instrument"
    band: Band | None = None  # None holds for every point
    rows: tuple[BudgetRow, ...] = ()
    stated: StatedTotals = StatedTotals()
    notes: tuple[str, ...] = ()  # what reading the sheet had to warn about
    correlations: tuple[Correlation, ...] = ()

    def __post_init__(self) -> None:
        if self.correlations:
            _check_correlations(self)


def _check_correlations(budget: Budget) -> None:
    import numpy as np  # few budgets need it

    counts = Counter(row.name for row in budget.rows)
    pairs = [(each.first, each.second) for each in budget.correlations]
    index = {name: at for at, name in enumerate(dict.fromkeys(chain.from_iterable(pairs)))}
    for name in index:
        if counts[name] != 1:
            has = f"{counts[name]} rows have" if counts[name] else "no row has"
            raise InputError(f"A correlation names “{name}”, and {has} that name.")
    if len(index) > _MOST_CORRELATED:
        raise InputError(f"At most {_MOST_CORRELATED} rows of a budget can be correlated.")
    matrix, seen = np.eye(len(index)), set()
    for each in budget.correlations:
        if (pair := frozenset((each.first, each.second))) in seen:
            raise InputError(
                f"The correlation of “{each.first}” and “{each.second}” is given twice."
            )
        seen.add(pair)
        one, other = index[each.first], index[each.second]
        matrix[one, other] = matrix[other, one] = each.r
    # Coefficients rounded to two places can take an eigenvalue of zero a little below it.
    if np.linalg.eigvalsh(matrix)[0] < -0.005 * len(index):
        names = ", ".join(f"“{name}”" for name in index)
        raise InputError(
            f"The correlations of {names} cannot all hold together; check their signs."
        )
