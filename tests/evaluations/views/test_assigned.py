import pytest

from apps.comparisons import audit, sealing
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Hidden
from apps.evaluations import inputs
from apps.evaluations.assigned import set_assigned
from apps.evaluations.models import Input
from apps.evaluations.runs import start_evaluation
from apps.examples import CASES
from apps.formats.folder import open_folder
from apps.imports.folders import import_folder
from apps.jobs import queue
from tests.cast import EVERYONE, person
from tests.evaluations.pages import rows, soup
from tests.submissions.steps import submit, submit_all

TYPED = {"series": "phase", "point": "10", "value": "179.531", "U": "0.1", "k": "2"}


def test_a_pilot_that_measures_neither_enters_nor_sees_them_until_it_has_sealed(artefact_cast):
    cast = artefact_cast
    cast.jump_to(Stage.MEASUREMENT)
    submit(cast, "pilot")
    assert cast.post("pilot", "evaluations:assigned_value", data=TYPED).status_code == 404
    assert "once your own results are sealed" in cast.get("pilot", "evaluations:index").text
    for attempt in (lambda p: set_assigned(p, ()), lambda p: inputs.value_of(p, "assigned")):
        with pytest.raises(Hidden):
            attempt(cast.viewer("pilot"))
    sealing.seal(cast.viewer("pilot"))
    page = cast.post("pilot", "evaluations:assigned_value", data=TYPED, follow=True)
    assert rows(soup(page), "Assigned values")["phase at 10 Hz"][:2] == [
        "all laboratories",
        "179.531",
    ]
    for who in set(EVERYONE) - {"pilot"}:
        assert cast.get(who, "evaluations:assigned_table").status_code in (302, 404)


def test_imported_ones_are_hidden_from_a_pilot_that_has_no_results_yet(db, tmp_path):
    source = CASES / "simulated-cylinders"
    for name in ("comparison.toml", "participants.csv", "assigned.csv"):
        (tmp_path / name).write_bytes((source / name).read_bytes())
    pilot = import_folder(person("pilot", may_open_comparisons=True), open_folder(tmp_path))
    assert pilot.is_blinded
    assert Input.objects.get().field == "assigned"
    assert not Input.objects.visible_to(pilot).exists()
    inputs.set_max_ties(pilot, 3)
    assert list(audit.verify(pilot.comparison)) == []


def test_values_are_replaced_checked_and_missed(artefact_cast):
    cast = artefact_cast
    submit_all(cast)
    cast.jump_to(Stage.EVALUATION)

    def post(name, **data):
        return cast.post("pilot", f"evaluations:{name}", data=data)

    post("assigned_value", **TYPED)
    post("assigned_value", **TYPED | {"value": "179.6"})
    assert [str(each.value) for each in inputs.value_of(cast.viewer("pilot"), "assigned")] == [
        "179.6"
    ]
    assert "but not both" in post("assigned_value", **TYPED, participant="Beta").text
    assert "must be" in post("assigned_value", **TYPED | {"U": "0"}).text

    post("upload_assigned", pasted="series,point,participant,value,U,k\nphase,10,Alpha,179.6,0.1,2")
    job = queue.run_now(start_evaluation(cast.viewer("pilot"), ["assigned"]))
    assert job.state == "failed"
    assert any("Beta" in cause and "assigned" in cause for cause in job.causes)
    post("remove_assigned")
    assert inputs.value_of(cast.viewer("pilot"), "assigned") == ()
