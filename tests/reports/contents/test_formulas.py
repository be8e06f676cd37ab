"""Every printed formula, worked out on a comparison, gives the figures that were evaluated."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import combinations

import numpy as np
import pytest
from scipy.stats import chi2

from apps.metrology.artefact import snapshot as frozen
from apps.metrology.artefact.methods import METHODS
from apps.metrology.evaluation import evaluate
from apps.metrology.network.layout import lay_out
from apps.metrology.network.reduction import reduce_observations
from apps.presentation.formula import Formula
from apps.reports.contents.designs import CONTENTS
from tests.reports.calculator import Calculator, statements, written
from tests.reports.documents import artefacts, case

RESULTS = {"A": ("1.00", "0.10"), "B": ("1.21", "0.24"), "C": ("0.93", "0.16")}
RESULTS |= {"D": ("1.52", "0.20"), "E": ("1.08", "0.40"), "Guest": ("0.70", "0.30")}
PLAIN = artefacts(RESULTS, guests=["Guest"], bootstrap_replicates=0)
CORRELATED = replace(
    PLAIN, correlations=(frozen.Correlation(first="A", second="C", r=Decimal("0.4")),)
)
VARIANTS = {
    "plain": PLAIN,
    "correlated": CORRELATED,
    "scatter": replace(PLAIN, uncertainty="scatter"),
}
ASSIGNED = (
    frozen.AssignedValue(series="ratio", point=Decimal(10), value=Decimal(1), U=Decimal("0.06")),
)
# These state a model or a probability, and not a figure.
MODELS = {
    "x_i = μ+λ_i+e_i",
    "var(λ_i) = τ^2",
    "e_i∼N(0,σ_i^2)",
    "ν_iu_i^2/σ_i^2∼χ^2(ν_i)",
    "P(|μ+λ+e_i−x_ref|≤U(d_i)) = 0.95",
}


def printed(blocks):
    return [one for block in blocks if isinstance(block, Formula) for one in statements(block)]


def check(statement, calculator, bindings):
    sides, relations = statement
    values = [[calculator.at(**bound)(side) for bound in bindings] for side in sides]
    said = " ".join("".join(map(written, side)) for side in sides)
    for left, relation, right in zip(values, relations, values[1:], strict=False):
        left, right = np.array(left), np.array(right)
        if relation == "≤":
            assert (left <= right).all(), said
        else:
            scale = right.sum() if relation == "∝" else 1
            assert left.ravel() == pytest.approx(right.ravel() / scale, rel=1e-7, abs=1e-9), said
    assert relations, said


def covariance(point):
    u = np.array([one.u for one in point.degrees_of_equivalence])
    r = np.eye(len(u))
    for (i, j), value in zip(combinations(range(len(u)), 2), point.correlations, strict=False):
        r[i, j] = r[j, i] = value
    return r * np.outer(u, u)


def symbols(snapshot, point):
    degrees = point.degrees_of_equivalence
    x, u, d, U = (
        np.array([getattr(one, name) for one in degrees]) for name in ("value", "u", "d", "U")
    )
    inside = np.array([one.in_reference for one in degrees])
    w, n = np.array([one.weight or 0 for one in degrees]), inside.sum()
    known = {"x": x, "u": u, "d": d, "w": w, "n": n, "V": covariance(point), "π": np.pi}
    known |= {"U(d_i)": U, "u(d_i)": U / 2, "x_ref": point.value, "u_ref": point.u, "τ": point.tau}
    if n:
        moderated = (
            evaluate(snapshot, "mandel-paule").points[0] if not snapshot.correlated else point
        )
        known |= {"α": 2 - 3 / n, "s(x)": x[inside].std(ddof=1), "u_MP": moderated.u}
        known["S"] = max(known["s(x)"], n**0.5 * moderated.u)
        known |= {
            "p": w / point.u**2,
            "u_cut": point.cut_off,
            "χ": point.consistency.chi_squared**0.5,
        }
        known["χ_0.95(n−1)"] = chi2.ppf(0.95, n - 1) ** 0.5
    return known, np.flatnonzero(inside)


@pytest.mark.parametrize(
    ("key", "variant"),
    [
        (key, name)
        for key, method in METHODS.items()
        for name in VARIANTS
        if {"correlated": method.allows_correlation, "scatter": method.scatter_formulas}.get(
            name, True
        )
        and key != "generalised-mean"
    ],
)
def test_an_artefact_method(key, variant):
    snapshot = replace(VARIANTS[variant], assigned=ASSIGNED * METHODS[key].takes_assigned)
    [point] = evaluate(snapshot, key).points
    assert point.tau is None or point.tau > 0.05  # or a missing τ would not show
    known, members = symbols(snapshot, point)
    calculator = Calculator(known, lambda index, bound: members)
    for sides, relations in printed(CONTENTS["artefact"].method(snapshot, [key])):
        if " = ".join("".join(map(written, side)) for side in sides) not in MODELS:
            of_weights = sides[0][0].parts and written(sides[0][0])[0] in "wp"
            everyone = members if of_weights else range(len(RESULTS))
            check((sides, relations), calculator, [{"i": i} for i in everyone])


def test_the_generalised_mean():
    snapshot = replace(CORRELATED, results=CORRELATED.results[:-1])
    [point] = evaluate(snapshot, "generalised-mean").points
    known, members = symbols(snapshot, point)
    known |= {"X": np.ones((5, 1)), "K": known["w"][None], "I": np.eye(5), "V_ref": point.u**2}
    calculator = Calculator(known, lambda index, bound: members)
    *others, (sides, _) = printed(CONTENTS["artefact"].method(snapshot, ["generalised-mean"]))
    for statement in others:
        check(statement, calculator, [{"i": i} for i in members])
    assert np.diag(calculator(sides[1])) == pytest.approx(known["u(d_i)"] ** 2)


def test_the_drift_correction():
    monitored = {date(2025, 1, 1): "1.00", date(2025, 4, 1): "1.11", date(2025, 9, 1): "1.19"}
    days = [date(2025, month, 10) for month in range(2, 8)]
    snapshot = replace(
        PLAIN,
        drift=frozen.Drift(model="linear", epoch=date(2025, 3, 1)),
        results=tuple(
            replace(r, measured_on=day) for r, day in zip(PLAIN.results, days, strict=True)
        ),
        monitoring=tuple(
            frozen.MonitoringResult(
                series="ratio",
                point=Decimal(10),
                measured_on=day,
                value=Decimal(m),
                u=Decimal("0.02"),
            )
            for day, m in monitored.items()
        ),
    )
    [point] = evaluate(snapshot).points
    t, t_m = (np.array([(day - date(2025, 3, 1)).days for day in own]) for own in (days, monitored))
    m = np.array([*map(float, monitored.values())])
    line = np.poly1d(np.polyfit(t_m, m, 1))
    known = {"c": np.array([one.drift_correction for one in point.degrees_of_equivalence]), "m": m}
    known |= {"f(t_0)": line(0), "f(t_i)": line(t), "u_m": np.full(3, 0.02)}
    known["G"] = -np.outer(t, np.polyfit(t_m, np.eye(3), 1)[0])
    known["V"] = np.diag([float(one.U / 2) ** 2 for one in snapshot.results])
    calculator = Calculator(known, None)
    *_, each, linear, (sides, _) = printed(CONTENTS["artefact"].method(snapshot, []))
    check(each, calculator, [{"i": i} for i in range(6)])
    check(linear, calculator, [{}])
    assert calculator(sides[1]) == pytest.approx(covariance(point))


def test_the_link():
    earlier = {"A": ("0.03", "0.12", "0.5"), "C": ("-0.10", "0.20", "0.2")}
    equivalences = tuple(
        frozen.EarlierEquivalence(
            participant=name,
            series="ratio",
            point=Decimal(10),
            d=Decimal(d),
            U=Decimal(U),
            r=Decimal(r),
        )
        for name, (d, U, r) in earlier.items()
    )
    snapshot = replace(
        CORRELATED, link=frozen.Link(earlier_comparison="K0", equivalences=equivalences)
    )
    result = evaluate(snapshot)
    [point], linking = result.points, [0, 2]
    every, _ = symbols(snapshot, point)
    D, U, r = np.array([*earlier.values()], dtype=float).T
    a, C = np.array([one.share for one in point.link.earlier]), r * every["u"][linking] * U / 2
    V = every["V"][np.ix_(linking, linking)]
    Z = V + np.diag(U**2 / 4 - 2 * C)
    known = {"D": D, "U": U, "C": C, "a": a, "V": V, "Z": Z, "d": every["d"][linking]}
    known |= {"Δ": point.link.offset, "u_L": (1 / np.linalg.inv(Z).sum()) ** 0.5}
    *others, ([variance], _) = printed(CONTENTS["artefact"].link(snapshot, result))
    for statement in others:
        check(statement, Calculator(known, lambda index, bound: range(2)), [{}])
    spread = np.eye(len(RESULTS))[:, linking]
    known |= {"a": spread @ a, "C": spread @ C, "V": every["V"]}
    calculator = Calculator(known, lambda index, bound: linking)
    for i, linked in enumerate(point.link.degrees_of_equivalence):
        assert calculator.at(i=i)(variance) == pytest.approx((linked.U / 2) ** 2)


@pytest.mark.parametrize("method", ["unweighted", "weighted", "correlated"])
def test_a_network_method(method):
    snapshot, _ = case("simulated-tmgo")
    snapshot = replace(
        snapshot, observations=tuple(replace(o, vgg=None) for o in snapshot.observations)
    )
    result = evaluate(snapshot, method)
    degrees = {one.participant: one for one in result.degrees_of_equivalence}
    reduced = {(one.instrument, one.site): one for one in result.observations}
    members = [name for name, one in degrees.items() if one.in_reference]
    sites = {name: [k for i, k in reduced if i == name] for name in degrees}
    transfer, p, q, uncertainty, model, level, *weights, shared = printed(
        CONTENTS["network"].method(snapshot, [method])
    )

    for one, after in zip(snapshot.observations, result.observations, strict=True):
        site = next(each for each in snapshot.sites if each.name == one.site)
        H, z = float(snapshot.reference_height_m), float(one.height_m)
        known = {name: float(getattr(site, name) or 0) for name in ("a", "b", "u_a", "u_b")}
        known |= {"cov(a,b)": float(site.cov_ab or 0), "H": H, "z": z, "p": H**2 - z**2, "q": H - z}
        known |= {"g(z)": 0.0, "g(H)": sum(step.correction for step in after.steps)}
        known |= {"u(z)": float(one.u), "u(H)": after.u}
        for statement in (transfer, p, q, uncertainty):
            check(statement, Calculator(known, None), [{}])

    values = {one.site: one.value for one in result.reference_values}
    known = {
        "g_ik": {at: one.g - values[at[1]] for at, one in reduced.items()},
        "g_k": dict.fromkeys(values, 0.0),
        "ε": {at: one.residual for at, one in reduced.items()},
        "δ": {name: one.d for name, one in degrees.items()},
        "c": {name: one.weight for name, one in degrees.items()},
        "u_ik": {at: one.u for at, one in reduced.items()},
        "u": {i: np.mean([reduced[i, k].u ** 2 for k in own]) ** 0.5 for i, own in sites.items()},
        "n": {name: len(own) for name, own in sites.items()},
        "N": len(members),
    }
    calculator = Calculator(
        known, lambda index, bound: sites[bound["i"]] if index == "k" else members
    )
    for i, k in reduced:
        left, right = map(calculator.at(i=i, k=k), model[0])
        assert left == pytest.approx(right, abs=1e-6)  # g has ten digits before its point
    for statement in (level, *weights):
        check(statement, calculator, [{"i": name} for name in members])

    seen = snapshot.observations
    known["u_ik"] = {(one.instrument, one.site): float(one.u) for one in seen}
    # With ρ = 0.75, an observation that states no r counts as if it were u/2.
    known["r"] = {
        (one.instrument, one.site): float(one.reproducibility or one.u / 2) for one in seen
    }
    layout = lay_out(snapshot, reduce_observations(snapshot, seen))
    known["s"] = dict(zip(layout.instruments, layout.network.shared_variance**0.5, strict=True))
    check(shared, calculator, [{"i": name} for name in degrees])
