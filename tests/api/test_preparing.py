"""Set-up, people, and what the pilot prepares for the evaluation and the reports."""

import io
import shutil
from pathlib import Path

from PIL import Image

from apps.comparisons.stages import Stage
from apps.examples import CASES
from tests.api.calling import Caller, causes, upload
from tests.cast import person, run_jobs
from tests.submissions.steps import submit_all


def test_the_station_and_its_sites(cast):
    pilot = Caller.of(cast, "pilot")
    pilot.change_station(latitude="40.1300")
    assert (pilot.get_station()["latitude"], pilot.get_station()["name"]) == (
        "40.1300",
        "Test station",
    )
    a, b, _ = pilot.list_sites()
    assert pilot.change_site(a, u_b="2.0") == a | {"u_b": "2.0"}
    pilot.remove_site(b)
    table = "from_m,to_m,dg_uGal,u_uGal\n0,1,-300,1\n0,0.5,-150,1\n"
    preview = pilot.preview_gradients(file=upload("dg.csv", table), degree=1, site="C")
    pilot.save_gradients(**preview)
    assert [(each["name"], float(each["b"])) for each in pilot.list_sites()] == [
        ("A", -308.6),
        ("C", -300),
    ]


def test_settings_series_and_points(artefact_cast):
    pilot, alpha = Caller.of(artefact_cast, "pilot", "alpha")
    before = alpha.get_settings()
    assert pilot.change_settings(title="New") == before | {"title": "New"}
    assert "Choose from" in causes(pilot.change_settings(method="guess", expect=400))
    assert before["method"] in [each["key"] for each in alpha.list_methods()]
    magnitude, phase = pilot.list_series()
    pilot.remove_series(magnitude)
    pilot.change_series(phase, unit="rad")
    assert alpha.list_series() == [phase | {"unit": "rad"}]
    assert alpha.get_points()["points"] == ["10", "100", "1000"]


def test_institutes_invitations_and_applications(cast):
    pilot, alpha, beta, outsider = Caller.of(cast, "pilot", "alpha", "beta", "outsider")
    alpha.invite(email="colleague@example.org")
    alpha.invite(email="boss@example.org", role="pilot", expect=404)
    [invitation] = pilot.list_invitations()
    assert invitation["participant_id"] == str(cast.institute("alpha").pk)
    beta.revoke_invitation(invitation, expect=404)
    alpha.revoke_invitation(invitation)
    assert alpha.list_invitations() == []
    cast.set(open_to_applications=True)
    pilot.decline_application(outsider.apply(name="Gamma"), reason="Full")
    assert outsider.list_applications() == []
    _, first, second = pilot.list_participants()
    pilot.change_participant(first, country="Italy")
    pilot.remove_participant(second)
    assert alpha.list_participants()[1:] == [first | {"country": "Italy"}]


def test_the_generated_protocol_with_the_pilots_text_and_figure(cast):
    pilot, alpha = Caller.of(cast, "pilot", "alpha")
    part = pilot.list_protocol_sections()[1]
    edit = {"section": part["section"], "revision": part["revision"]}
    assert pilot.write_protocol_section(text="Ours.", **edit)["is_written"]
    assert "while you were writing" in causes(
        pilot.write_protocol_section(text="Late.", **edit, expect=400)
    )
    Image.new("RGB", (40, 40)).save(picture := io.BytesIO(), "PNG")
    file = upload("a.png", picture.getvalue())
    figure = pilot.add_protocol_figure(section=part["section"], caption="A map", file=file)
    assert pilot.download_figure(figure).startswith(b"\x89PNG")
    pilot.remove_figure(figure)
    assert pilot.list_figures() == []
    issued = pilot.issue_previewed_protocol(pilot.finish(pilot.preview_protocol())["report_id"])
    assert alpha.list_protocols() == [issued]
    cast.jump_to(Stage.EVALUATION)
    section = pilot.list_report_sections()[1]["section"]
    file = upload("a.png", picture.getvalue())
    assert pilot.add_report_figure(section=section, caption="A", file=file)["document"] == "report"


def test_an_imported_network_with_its_inputs_and_decisions(db, tmp_path):
    case = CASES / "simulated-onsala"
    archive = Path(shutil.make_archive(tmp_path / "case", "zip", case))
    pilot = Caller(person("pilot", may_open_comparisons=True))
    Caller(person("alpha")).import_comparison(file=upload("a.zip", "x"), expect=404)
    imported = pilot.import_comparison(file=upload("case.zip", archive.read_bytes()))["comparison"]
    pilot.slug = imported["slug"]
    assert imported["stage"] == "evaluation"

    def file(name):
        return upload(name, (case / name).read_bytes())

    link, variation = pilot.get_link(), pilot.get_gravity_variation()
    pilot.remove_link()
    pilot.remove_gravity_variation()
    pilot.get_link(expect=404)
    pilot.get_gravity_variation(expect=404)
    pilot.upload_linking_instruments(file=file("link.csv"))
    assert pilot.get_link()["instruments"] == link["instruments"]
    pilot.set_link(**link | {"agreed_d": "0.30", "agreed_u": 1})
    assert pilot.get_link()["agreed_d"] == "0.30"
    pilot.upload_gravity_variation(file=file("gravity_variation.csv"), u=0)
    assert pilot.download_input(pilot.list_input_versions()[0]).startswith(b"time_utc")
    pilot.set_variation_uncertainty(u="0.5")
    assert pilot.get_gravity_variation() == variation | {"u": "0.5"}
    both = upload("sg.csv", "time_utc,A / µGal,B / µGal\n2022-05-10 00:00,1,2\n")
    pilot.upload_gravity_variation(file=both, u=0, channels=[2, "A"], names=["b", "a"], add=True)
    pilot.upload_air_pressure(file=upload("p.csv", "time_utc,p / kPa\n2022-05-10 00:00,100.1\n"))
    pilot.set_variation_period(reference_from="2022-05-10T02:00+02:00", reference_to=None)
    pilot.remove_monitored_series(name="a")
    changed = pilot.get_gravity_variation()
    assert [(each["name"], each["values"]) for each in changed["others"]] == [("b", [2])]
    assert changed["pressure"]["values"] == [1001]
    assert changed["reference_from"] == "2022-05-10T00:00:00Z"

    pilot.exclude(instrument="AG-1", reason="Drifted")
    pilot.revoke_decision(pilot.set_floor(u=50, reason="Too small"), reason="No")
    assert [(each["kind"], bool(each["revocation"])) for each in pilot.list_decisions()] == [
        ("exclusion", False),
        ("floor", True),
    ]
    methods = [each["key"] for each in pilot.list_methods()][:2]
    results = map(
        pilot.get_run_result, pilot.finish(pilot.start_evaluation(methods=methods))["run_ids"]
    )
    for method, result in zip(methods, results, strict=True):
        first = next(e for e in result["degrees_of_equivalence"] if e["participant"] == "AG-1")
        assert (result["method"], first["in_reference"]) == (method, False)
    assert len(pilot.list_runs()) == 2


def test_monitoring_options_and_the_link_of_artefacts(artefact_cast):
    pilot = Caller.of(artefact_cast, "pilot")
    pilot.upload_monitoring(
        file=upload("m.csv", "series,point,date,value\nphase,10,2026-01-05,1.50\n")
    )
    assert [each["value"] for each in pilot.list_monitoring()] == ["1.50"]
    pilot.remove_monitoring()
    assert pilot.list_monitoring() == []
    options = pilot.get_evaluation_options()
    pilot.change_evaluation_options(bootstrap_replicates=7, max_ties=2, expect=400)
    assert pilot.change_evaluation_options(max_ties=3) == options | {"max_ties": 3}
    table = upload("l.csv", "participant,series,point,d,U\nAlpha,phase,10,0.10,0.2\n")
    pilot.upload_earlier_equivalences(file=table, earlier_comparison="K0")
    assert pilot.get_link()["equivalences"][0]["d"] == "0.10"
    assert (
        pilot.withdraw_artefact(artefact="Accelerometer 1", reason="Broken")["kind"] == "withdrawal"
    )


def test_a_failed_job_says_why_to_the_pilot_alone(cast):
    cast.jump_to(Stage.EVALUATION)
    pilot, organiser = Caller.of(cast, "pilot", "organiser")
    job = pilot.start_evaluation()
    run_jobs()
    assert pilot.get_job(job)["causes"]
    assert organiser.list_jobs() == []
    organiser.retry_job(job, expect=404)
    assert pilot.retry_job(job)["state"] == "queued"


def test_the_pilot_adds_a_correction(cast):
    submit_all(cast)
    cast.jump_to(Stage.EVALUATION)
    correction = {"instrument": "AG-A", "name": "Diffraction", "value": "1.20", "u": "0.5"}
    pilot = Caller.of(cast, "pilot")
    made = pilot.add_correction(**correction, reason="Left out")
    assert made["kind"] == "correction"
    assert made["content"] == correction | {"reason": "Left out", "site": ""}
    pilot.add_correction(**correction | {"instrument": "AG-Z"}, reason="Left out", expect=400)
