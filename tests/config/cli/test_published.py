"""Official figures of other committees, through `keycomp consensus`."""

import csv

import pytest

from tests.config.cli.test_consensus_options import solve
from tests.shared_data import shared


def rows(path):
    return list(csv.DictReader(path.read_text("utf-8").splitlines()))


def by_lab(found):
    return {each["participant"]: each for each in found["degrees_of_equivalence"]}


@pytest.mark.parametrize("name", ["ccqm-k155-nickel", "ccqm-k49-cadmium"])
def test_the_bayesian_models_agree_with_nists_sampler(name, capsys):
    folder = shared(f"published/{name}")
    (row,) = rows(folder / "expected.csv")
    found = solve(capsys, folder / "results.csv", "--method", row.pop("method"))
    value, u, low, high, tau = map(float, row.values())
    assert [found["value"], *found["interval"]] == pytest.approx([value, low, high], abs=0.1 * u)
    assert [found["u"], found["tau"]] == pytest.approx([u, tau], rel=0.025)
    assert found["numerical_error"] < 0.002 * u
    for row in rows(folder / "expected-doe.csv"):
        assert by_lab(found)[row["lab"]]["d"] == pytest.approx(float(row["d"]), abs=0.1 * u)
        assert by_lab(found)[row["lab"]]["U"] == pytest.approx(float(row["U95"]), rel=0.025)


def test_the_gravitational_constant_by_four_methods(capsys, monkeypatch):
    monkeypatch.chdir(folder := shared("published/codata-g"))
    expected = rows(folder / "expected.csv")
    assert len(expected) == 4
    for row in expected:
        found = solve(capsys, "results.csv", "--method", row["method"], *row["options"].split())
        printed = [float(row[key]) for key in ("value", "u", "low95", "high95") if row[key]]
        ours = [found["value"], found["u"], *(found["interval"] or ())]
        assert ours == pytest.approx(printed, abs=5e-6), row["method"]


def test_lead_in_wine_by_the_mean_with_scatter_and_students_t(capsys):
    folder = shared("published/ccqm-k30-lead")
    options = ("--method", "mean", "--uncertainty", "scatter", "--coverage", "student")
    found, (row,) = solve(capsys, folder / "results.csv", *options), rows(folder / "expected.csv")
    assert (f"{found['value']:.2f}", f"{found['U']:.2f}") == (row["value"], row["U"])


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_nists_bootstrap_inside_and_outside_the_reference(seed, capsys):
    folder = shared("published/ccqm-k88-lead")
    found = by_lab(
        solve(capsys, folder / "results.csv", "--method", "dersimonian-laird", "--seed", seed)
    )
    for row in rows(folder / "expected.csv"):
        own = found[row["lab"]]
        assert own["d"] == pytest.approx(float(row["d_nicob_dl"]), abs=0.0101)
        tolerance = 0.05 if own["in_reference"] else 0.01
        assert own["U_bootstrap"] == pytest.approx(float(row["U95_nicob_dl"]), rel=tolerance)


def test_nineteen_radionuclides_by_the_power_moderated_mean(capsys):
    folder = shared("published/bipm-sir")
    values, degrees = rows(folder / "expected.csv"), rows(folder / "expected-doe.csv")
    assert (len(values), len(degrees)) == (19, 113)
    found = {
        row["nuclide"]: solve(
            capsys, folder / f"{row['nuclide']}.csv", "--method", "power-moderated"
        )
        for row in values
    }
    for row in values:
        ours = [found[row["nuclide"]][key] for key in ("value", "u")]
        assert ours == pytest.approx(
            [float(row["kcrv"]), float(row["u"])], abs=float(row["last_digit"])
        ), row
    for row in degrees:
        ours = [by_lab(found[row["nuclide"]])[row["lab"]][key] for key in ("d", "U")]
        assert ours == pytest.approx(
            [float(row["d"]), float(row["U"])], abs=float(row["last_digit"])
        ), row
