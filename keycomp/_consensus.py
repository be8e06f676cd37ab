"""The reference value of one measurand, from plain numbers."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from apps.metrology.artefact import consensus as core
from apps.metrology.artefact.methods import method_of, too_few
from apps.metrology.chi_squared import Floats
from apps.metrology.errors import InputError
from keycomp._numbers import Number, decimal, finite, for_each, listed, positive
from keycomp._results import Consensus

MOST_RESULTS = 1000  # the simulations hold 50,000 draws of each

_MARKED = "Marked as not in the reference."


def consensus(
    values: Iterable[Number],
    u: Iterable[Number] | Number,
    method: str = "lcs",
    labs: Iterable[object] | None = None,
    dof: Iterable[Number | None] | Number | None = None,
    *,
    in_reference: Iterable[Any] | None = None,
    correlations: Mapping[tuple[str, str], Number] | Iterable[Iterable[Number]] | None = None,
    uncertainty: str = "propagated",
    coverage: int | str = 2,
    expand: Number | None = None,
    assigned: tuple[Number, Number] | None = None,
    seed: int = 1,
    unit: str = "",
) -> Consensus:
    """The reference value and each result's degree of equivalence, in the order given.

    `u` are standard uncertainties, and `dof` their degrees of freedom (None or NaN: infinite).
    `labs` name the results, by default 1, 2, 3 … A result whose `in_reference` is false has no
    weight. `correlations` is a matrix, or r by pairs of names. `uncertainty` may be "scatter",
    `coverage` "student", and `expand` a factor or "birge". `assigned` is the value and its U
    (k = 2), for that method. `unit` labels tables and figures.

    Raises InputError. Where sound results have no reference value, as when no two agree under
    `lcs`, `value` is None and `problem` says why.
    """
    chosen = method_of(method)
    entries = _entries(values, u, labs, dof, in_reference)
    if chosen.takes_assigned != (assigned is not None):
        raise InputError("The method “assigned”, and no other, takes assigned=(value, U).")
    if assigned is not None:
        if len(pair := listed(assigned, "assigned")) != 2:
            raise InputError("assigned must be two numbers: the value and its U (k = 2).")
        value, U = finite(pair[0], "assigned", "the value"), positive(pair[1], "assigned", "U")
        entries = [each._replace(assigned=core.Assigned(value, float(U) / 2)) for each in entries]
    elif all(each.reason for each in entries):
        raise InputError("in_reference puts no result in the reference.")
    if not isinstance(seed, int | np.integer):
        raise InputError(f"The seed must be a whole number, not {seed!r:.60}.")
    settings = core.Settings(
        method=method,
        seed=int(seed),
        uncertainty=uncertainty,
        coverage=str(coverage).removesuffix(".0"),
        expand="" if expand is None else str(expand),
    )
    correlation = _matrix(correlations, [each.participant for each in entries])
    found = core.consensus(entries, settings, correlation)
    count = sum(not each.reason for each in entries)
    if not chosen.takes_assigned and (lack := too_few(chosen, count, settings.scatter)):
        raise InputError(lack)
    return Consensus.of(found, method, unit, given=(entries, correlation))


def _entries(values: Any, u: Any, labs: Any, dof: Any, in_reference: Any) -> list[core.Entry]:
    values = listed(values, "values")
    if not 0 < (count := len(values)) <= MOST_RESULTS:
        raise InputError(f"There are {count} values; give from 1 to {MOST_RESULTS}.")
    rows = zip(
        range(1, count + 1) if labs is None else listed(labs, "labs", count),
        values,
        for_each(u, "u", count),
        for_each(dof, "dof", count),
        [True] * count if in_reference is None else listed(in_reference, "in_reference", count),
        strict=True,
    )
    return [_entry(str(name), *others) for name, *others in rows]


def _entry(name: str, value: object, u: object, dof: object, inside: object) -> core.Entry:
    place = f"Result {name:.60}"
    if str(inside) not in ("True", "False", "1", "0", "1.0", "0.0"):
        raise InputError(f"{place}: in_reference is {inside!r:.60}, but must be true or false.")
    infinite = dof is None or str(dof).strip().lower() in ("", "nan", "<na>", "inf", "infinity")
    return core.Entry(
        value=finite(value, place, "the value"),
        u=float(positive(u, place, "u")),
        participant=name,
        reason="" if str(inside) in ("True", "1", "1.0") else _MARKED,
        dof=math.inf if infinite else float(positive(dof, place, "dof")),
    )


def _matrix(given: Any, names: list[str]) -> Floats | None:
    if given is None:
        return None
    count = len(names)
    if isinstance(given, Mapping):
        matrix = _from_pairs(given, names)
    else:
        rows = listed(getattr(given, "values", given), "correlations", count)  # of a DataFrame
        cells = (listed(row, "a row of correlations", count) for row in rows)
        matrix = np.array([[float(decimal(r, "A correlation")) for r in row] for row in cells])
    if not (np.abs(matrix) <= 1 + 1e-9).all():
        raise InputError("A correlation must be from −1 to 1. Give r, and not the covariance.")
    if np.abs(matrix - matrix.T).max() > 1e-9 or np.abs(matrix.diagonal() - 1).max() > 1e-9:
        raise InputError("A matrix of correlations must be symmetric, with 1 on its diagonal.")
    return matrix


def _from_pairs(given: Mapping[Any, Any], names: list[str]) -> Floats:
    matrix, seen = np.eye(len(names)), set()
    for pair, r in given.items():
        own = frozenset(map(str, pair)) if isinstance(pair, tuple) and len(pair) == 2 else ()
        if len(own) != 2 or own in seen:
            raise InputError(f"correlations: {pair!r:.60} must name two results, and only once.")
        seen.add(own)
        for name in own:
            if (found := names.count(name)) != 1:
                raise InputError(f"correlations: {found or 'no'} results are named “{name:.60}”.")
        i, j = map(names.index, own)
        matrix[i, j] = matrix[j, i] = float(decimal(r, f"The correlation of {pair!r:.60}"))
    return matrix
