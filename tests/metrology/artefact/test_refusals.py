"""Bad input about drift, loops, correlations, assigned values and points gets its cause."""

from dataclasses import replace
from datetime import date
from decimal import Decimal as D

import numpy as np
import pytest

from apps.metrology.artefact import snapshot as artefact
from apps.metrology.artefact.checks import setting_faults
from apps.metrology.artefact.consensus import Entry, Settings, consensus
from apps.metrology.errors import InputError
from apps.metrology.evaluation import evaluate
from tests.metrology.artefact.simulated import case

DRIFT, LOOPS, MASSES, CYLINDERS = map(case, ("drift", "loops", "masses", "cylinders"))
ENTRIES = [Entry(D(1), 1.0, "A"), Entry(D(2), 1.0, "B")]
FOR_ALL = replace(CYLINDERS.assigned[0], participant="")
ZERO = artefact.AssignedValue(series="magnitude", point=D(10), value=D(0), U=D(1))
EXCLUSION = artefact.Exclusion(participant="Laboratory 1", series="X", reason="Cable")
FLOOR = artefact.UncertaintyFloor(series="magnitude", participant="X", u=D(1), reason="Agreed")


def first_changed(snapshot, field, **changes):
    first, *others = getattr(snapshot, field)
    return replace(snapshot, **{field: (replace(first, **changes), *others)})


def correlated(snapshot, *triples):
    stated = (
        artefact.Correlation(first=f"Laboratory {i}", second=f"Laboratory {j}", r=D(r))
        for i, j, r in triples
    )
    return replace(snapshot, correlations=tuple(stated))


def unstated(snapshot, count=None):
    return replace(
        snapshot, monitoring=tuple(replace(m, u=None) for m in snapshot.monitoring[:count])
    )


def relinked(**changes):
    """With the first earlier result a second time."""
    rows = DRIFT.link.equivalences
    rows += (replace(rows[0], **changes),)
    return replace(DRIFT, link=replace(DRIFT.link, equivalences=rows))


def unjoined():
    in_a = {each.participant for each in LOOPS.results if each.series == "A"}
    kept = (r for r in LOOPS.results if r.series == "A" or r.participant not in in_a)
    return replace(LOOPS, results=tuple(kept))


@pytest.mark.parametrize(
    ("snapshot", "message"),
    [
        (
            first_changed(DRIFT, "results", measured_on=None),
            "magnitude at 10 Hz: The result of Laboratory 1 has no date",
        ),
        (
            first_changed(MASSES, "results", measured_on=date(2026, 1, 1)),
            "1 kg A: The date of Laboratory 1, 2026-01-01, is outside the monitoring, which runs",
        ),
        (replace(MASSES, drift=replace(MASSES.drift, epoch=date(2020, 1, 1))), "The epoch, 2020"),
        (replace(DRIFT, monitoring=()), "^magnitude: .* at least 2 dates, and there are none"),
        (unstated(MASSES), "needs the repeatability u"),
        (unstated(DRIFT, 8), "leaves no residuals"),
        (first_changed(DRIFT, "monitoring", u=None), "State it for all or none"),
        (first_changed(DRIFT, "monitoring", u=D(0)), "u is 0, but must be greater"),
        (replace(DRIFT, drift=artefact.Drift(model="cubic")), "“cubic” is not a model"),
        (replace(DRIFT, method="power-moderated"), "cannot allow for .* drift .* Use: weighted"),
        (unjoined(), "No laboratory joins the loops A and B"),
        (replace(LOOPS, method="weighted-mean"), "Use: generalised-mean.$"),
        (first_changed(LOOPS, "loops", correlation=D(1)), "above −1 and below 1"),
        (first_changed(LOOPS, "loops", series=("A", "C")), "no series “C”"),
        (first_changed(LOOPS, "series", unit="µm"), "must have the same unit"),
        (correlated(LOOPS, (1, 2, "0.9")), "^A: The stated correlations are impossible"),
        (
            correlated(MASSES, (1, 2, "0.1"), (3, 4, "0.9"), (3, 5, "0.9")),
            "of Laboratory 3, Laboratory 4, Laboratory 5 are impossible",
        ),
        (correlated(MASSES, (1, 2, "0.1"), (2, 1, "0.2")), "stated more than once"),
        (correlated(MASSES, (1, 9, "0.1")), "no participant “Laboratory 9”"),
        (correlated(DRIFT, (1, 2, "0.9")), "link's correlations r are impossible"),
        (
            replace(CYLINDERS, assigned=CYLINDERS.assigned[1:]),
            r"CO2: .* value for Laboratory 1\. Enter what is missing",
        ),
        (replace(CYLINDERS, assigned=()), "needs assigned values"),
        (first_changed(CYLINDERS, "assigned", participant=""), "but not both"),
        (replace(CYLINDERS, method="mean"), "different samples.* Use: assigned.$"),
        (first_changed(LOOPS, "results", point="2 mm steel"), "no point “2 mm steel”"),
        (first_changed(DRIFT, "results", point=None), "magnitude: the point is missing"),
        (first_changed(DRIFT, "results", participant="X"), "no participant “X”"),
        (first_changed(DRIFT, "results", series="X"), "no series “X”"),
        (first_changed(DRIFT, "results", k=D(0)), "k is 0, but must be greater"),
        (first_changed(DRIFT, "results", dof=D(0)), "degrees of freedom is 0"),
        (first_changed(DRIFT, "monitoring", point=D(7)), "Monitoring of .* no point “7”"),
        (replace(DRIFT, drift=artefact.Drift(model="linear", series=("X",))), "no series “X”"),
        (replace(unstated(DRIFT, 8), drift=artefact.Drift(model="quadratic")), "at least 3 dates"),
        (correlated(MASSES, (1, 2, "-1")), "above −1 and below 1"),
        (correlated(MASSES, (1, 2, "NaN")), "above −1 and below 1"),
        (correlated(MASSES, (1, 1, "0.1")), "between two different laboratories"),
        (first_changed(correlated(MASSES, (1, 2, 0)), "correlations", series="X"), "no series “X”"),
        (replace(LOOPS, loops=LOOPS.loops * 2), "“A” is listed 2 times; it can be one loop only"),
        (first_changed(LOOPS, "loops", series=("A",)), "at least two series"),
        (replace(LOOPS, series_points={"B": ("Pb",)}), "A has no point in common"),
        (replace(CYLINDERS, assigned=CYLINDERS.assigned * 2), "CO2: it is given more than once"),
        (first_changed(CYLINDERS, "assigned", participant="X"), "no participant “X”"),
        (replace(CYLINDERS, assigned=(*CYLINDERS.assigned, FOR_ALL)), "but not both"),
        (replace(DRIFT, assigned=(ZERO,)), "cannot be 0 where U is a percentage"),
        (relinked(reference=D(0)), "size of the earlier reference value is 0"),
        (relinked(), "more than one earlier degree of equivalence"),
        (replace(DRIFT, exclusions=(EXCLUSION,)), "Exclusion of Laboratory 1: .* no series “X”"),
        (replace(DRIFT, floors=(FLOOR,)), "floor in magnitude: .* no participant “X”"),
    ],
)
def test_the_cause_is_named(snapshot, message):
    with pytest.raises(InputError, match=message):
        evaluate(snapshot)


@pytest.mark.parametrize("snapshot", [DRIFT, LOOPS, MASSES, CYLINDERS])
def test_a_set_up_is_sound_before_it_has_results_or_monitoring(snapshot):
    assert not list(setting_faults(replace(snapshot, results=(), monitoring=(), assigned=())))


def test_a_misspelt_method_raises():
    with pytest.raises(InputError, match="“wieghted-mean” is not a method"):
        consensus(ENTRIES, Settings(method="wieghted-mean"))


@pytest.mark.parametrize(
    ("entries", "settings", "r", "message"),
    [
        ([ENTRIES[0], ENTRIES[1]._replace(loop=1)], {}, 0, "cannot evaluate loops together"),
        (ENTRIES, {"coverage": "student"}, 0, "needs the uncertainty from “scatter”"),
        (ENTRIES, {"method": "lcs", "uncertainty": "scatter"}, 0, "cannot take its uncertainty"),
        (ENTRIES, {"uncertainty": "scatter"}, 0.5, "scatter cannot allow for correlated"),
        (ENTRIES, {"method": "assigned"}, 0, "needs an assigned value for every result"),
        (ENTRIES, {}, 1, "not positive definite"),
    ],
)
def test_a_single_point_refuses_what_its_method_cannot_do(entries, settings, r, message):
    with pytest.raises(InputError, match=message):
        consensus(entries, Settings(**{"method": "mean"} | settings), np.array([[1, r], [r, 1]]))


def test_a_method_that_cannot_allow_for_correlation_names_those_that_can():
    settings = Settings(method="power-moderated")
    assert consensus(ENTRIES, settings, np.eye(2)) == consensus(ENTRIES, settings)
    with pytest.raises(InputError, match=r"Use: .*generalised-mean"):
        consensus(ENTRIES, settings, np.array([[1, 0.5], [0.5, 1]]))


def test_loops_go_on_where_one_point_is_not_joined_or_has_no_reference():
    apart = {(r.participant, r.series) for r in unjoined().results}
    results = (
        r for r in LOOPS.results if r.point != "1 mm steel" or (r.participant, r.series) in apart
    )
    exclusions = (
        artefact.Exclusion(participant=each.name, series="B", point="10 mm steel", reason="Rust")
        for each in LOOPS.participants
    )
    result = evaluate(replace(LOOPS, results=tuple(results), exclusions=tuple(exclusions)))
    assert [(p.series, p.point) for p in result.points if p.problem] == [("B", "10 mm steel")]
    assert "A (1 mm steel): No laboratory in the reference joins this loop to B." in result.notes
