"""Points of each kind, drift, loops, correlations and assigned values, through the API."""

from apps.comparisons.stages import Stage
from tests.api.calling import Caller, causes, upload
from tests.submissions.steps import submit_all


def test_the_set_up_goes_in_and_comes_out(artefact_cast):
    pilot, alpha = Caller.of(artefact_cast, "pilot", "alpha")
    blocks = {"quantity": "length", "unit": "nm", "points": ["1 mm steel", 10]}
    for key in "AB":
        made = pilot.add_series(key=key, artefact=f"Set {key}", **blocks)
    assert made["points"] == ["1 mm steel", "10"]
    assert pilot.add_series(key="W", artefact="W", quantity="mass", points=[])["points"] == []
    assert [each["points"] for each in alpha.list_series()][:2] == [None, None]

    assert alpha.get_drift()["model"] == ""
    assert "not a model" in causes(pilot.set_drift(model="cubic", expect=400))
    pilot.set_drift(model="linear", series=["W"])
    assert alpha.get_drift() == {"model": "linear", "epoch": None, "series": ["W"]}
    pilot.remove_drift()

    pilot.set_loops(loops=[{"series": ["A", "B"], "correlation": 0.6}])
    assert alpha.list_loops() == [{"series": ["A", "B"], "correlation": "0.6"}]
    alpha.set_loops(loops=[], expect=404)
    stops = [{"participant": "Alpha"}]
    pilot.generate_circulation(stops=stops, start="2030-01-07", artefacts=["Set A"])
    assert alpha.list_visits()[0]["expected"]["artefacts"] == ["Set A"]

    unknown = [{"first": "Alpha", "second": "Gamma", "r": 0.2}]
    assert "Gamma" in causes(pilot.set_correlations(correlations=unknown, expect=400))
    pilot.upload_correlations(file=upload("r.csv", "first,second,r\nAlpha,Beta,0.30"))
    assert alpha.list_correlations() == [
        {"first": "Alpha", "second": "Beta", "r": "0.30", "series": ""}
    ]


def test_assigned_values_are_the_sealed_pilots_alone(artefact_cast):
    pilot, alpha = Caller.of(artefact_cast, "pilot", "alpha")
    values = [
        {"series": key, "point": point, "value": value, "U": "0.1"}
        for key, value in (("magnitude", "1.27"), ("phase", "179.5"))
        for point in (10, 100, 1000)
    ]
    pilot.set_assigned_values(values=values, expect=404)
    submit_all(artefact_cast)
    artefact_cast.jump_to(Stage.EVALUATION)
    pilot.set_assigned_values(values=values)
    alpha.list_assigned_values(expect=404)
    assert pilot.list_assigned_values()[-1]["value"] == "179.5"
    pilot.finish(pilot.start_evaluation(methods=["assigned"]))
    [run] = pilot.list_runs()
    assert pilot.get_run(run)["warnings"] == []
    assert pilot.get_run_result(run)["points"][-1]["value"] == 179.5
    table = upload("assigned.csv", "series,point,value,U,k\nphase,10,179,0.1,2")
    pilot.upload_assigned_values(file=table)
    assert pilot.get_run(run)["changed_inputs"] == ["assigned"]
    pilot.remove_assigned_values()
    assert pilot.list_assigned_values() == []
