"""A whole comparison of each design, through the API alone."""

import hashlib
import json

import pytest

from apps.comparisons import audit
from apps.comparisons.models import Comparison
from apps.config.cli import evaluate
from apps.examples import CASES
from tests.api.calling import Caller, causes, upload
from tests.cast import person

pytestmark = pytest.mark.django_db
COOMET = CASES / "coomet-m-g-s1"
GRAVIMETER = {"manufacturer": "Own", "model": "1", "serial_number": "1"}


def opened(**values):
    pilot = Caller(person("pilot", may_open_comparisons=True))
    pilot.slug = pilot.open_comparison(title="Through the API", **values)["slug"]
    return pilot


def joined(pilot, who, institute):
    participant = pilot.add_participant(name=institute)
    caller = Caller(person(who), pilot.slug)
    link = pilot.invite(email=caller.user.email, participant_id=participant["id"])["link"]
    assert caller.accept_invitation(secret=link.split("/")[-2])["participant"] == institute
    return caller


def files(*paths):
    return [upload(path.name, path.read_bytes()) for path in paths]


def release(pilot, **plan):
    return pilot.finish(pilot.release_report(formats=[], **plan))["report_id"]


def publish(pilot, laboratories, run):
    circulated = release(pilot, kind="draft-b-for-approval", run_ids=[run])
    for laboratory in laboratories:
        laboratory.answer_draft(circulated, choice="approve")
    release(pilot, kind="draft-b")
    final = release(pilot, kind="final", doi="10.1000/example")
    assert pilot.get_comparison()["stage"] == "final"
    assert list(audit.verify(Comparison.objects.get(slug=pilot.slug))) == []
    return final


def test_a_network_comparison_gives_the_figures_of_the_command_line(capsys):
    pilot = opened(
        identifier="COOMET.M.G-S1",
        kind="supplementary",
        design="network",
        pilot_laboratory="NSC IM",
    )
    guest, public = joined(pilot, "guest", "INRIM"), Caller(None, pilot.slug)
    pilot.change_settings(method="weighted")
    pilot.change_station(reference_height_m=0.483)
    pilot.add_site(name="INRiM.2", b=-308.5, u_b=10)
    protocol = pilot.issue_protocol(file=upload("protocol.pdf", "The protocol"))
    assert guest.download_protocol(protocol) == b"The protocol"
    guest.approve_protocol(protocol)
    assert [bool(each["approved_at"]) for each in pilot.list_protocol_approvals()] == [False, True]
    assert "NSC IM" in str(pilot.preview_stages()["next"]["missing"])
    pilot.change_stage(stage="registration")
    heights = {"GBT": (pilot, "0.718"), "IMGC-02": (guest, "0.483")}
    registered = {
        name: who.register_instrument(
            name=name, answers=GRAVIMETER | {"reference_height_m": height}
        )
        for name, (who, height) in heights.items()
    }
    pilot.change_stage(stage="measurement")
    for name, (who, _) in heights.items():
        results = files(COOMET / "results" / f"{name}.csv")
        receipt = who.submit_results(registered[name], files=results, acknowledged=True)
        assert hashlib.sha256(who.download_record(receipt)).hexdigest() == receipt["sha256"]
        budgets = files(*sorted(COOMET.glob(f"budgets/{name}-*")))
        who.submit_budgets(registered[name], files=budgets, acknowledged=True)
    pilot.get_submission(receipt, expect=404)
    pilot.seal_results()
    assert pilot.get_submission(receipt)["observations"][0]["g"] == "980533663.6"
    assert [each["budget_gap"] for each in pilot.list_completeness()] == ["", ""]
    pilot.change_stage(stage="evaluation")

    [run] = pilot.finish(pilot.start_evaluation())["run_ids"]
    evaluate.run(type("Arguments", (), {"folder": COOMET, "method": None, "json": True}))
    printed, result = json.loads(capsys.readouterr().out), pilot.get_run_result(run)
    assert result.keys() == printed.keys()
    for key in ("method", "observations", "reference_values", "degrees_of_equivalence", "pairwise"):
        assert result[key] == printed[key]
    assert round(abs(result["pairwise"][0]["d"]), 1) == 21.5

    where = pilot.get_notice_places(registered["IMGC-02"])["places"]
    notice = pilot.send_notice(
        instrument_id=registered["IMGC-02"]["id"], due="2199-01-01", where=where
    )
    assert pilot.list_next_releases()[0]["change"]["is_blocked"]
    guest.confirm_results(guest.list_notices()[0], remark="Checked")
    assert pilot.get_notice(notice)["remark"] == "Checked"

    pilot.write_report_section(section="introduction", text="Our own words.")
    job = pilot.preview_report(kind="draft-a", run_ids=[run], formats=[])
    preview = pilot.finish(job)["report_id"]
    guest.get_report(preview, expect=404)
    draft = pilot.finish(pilot.release_previewed_report(preview, formats=["html"]))["report_id"]
    [page] = guest.get_report(draft)["files"]
    assert b"Our own words." in guest.download_report_file(page)
    public.download_report_file(page, expect=404)
    public.get_published_result(expect=404)

    comment = guest.post_comment(draft, anchor=guest.list_anchors(draft)[0]["id"], text="Why?")
    pilot.post_reply(comment, text="Because.")
    guest.resolve_comment(comment, resolved=True)
    assert guest.list_comments(resolved=False) == []
    assert guest.list_comments()[0]["replies"][0]["text"] == "Because."
    for laboratory in (pilot, guest):
        laboratory.answer_draft(draft, choice="weighted")
    assert pilot.get_poll(draft)["leading"] == ["weighted"]

    final = publish(pilot, [pilot, guest], run)
    assert [each["kind"] for each in public.list_reports()] == ["final", "draft-b"]
    pdf = next(each for each in public.get_report(final)["files"] if each["format"] == "pdf")
    assert public.download_report_file(pdf).startswith(b"%PDF")
    assert public.get_published_result()["pairwise"] == printed["pairwise"]
    assert [each["instrument"] for each in public.list_published_results(participant="inrim")] == [
        "IMGC-02"
    ]

    later = opened(identifier="LATER", design="network", pilot_laboratory="NSC IM")
    later.change_station(reference_height_m=1)
    later.add_site(name="A", b=-300)
    later.change_stage(stage="registration")
    later.register_instrument(name="GBT-2", answers=GRAVIMETER | {"reference_height_m": "0.7"})
    [earlier] = later.list_link_candidates()
    later.link_to_published(earlier=earlier["slug"], matches={"instrument": {"GBT-2": "GBT"}})
    assert later.get_link()["instruments"][0]["earlier_comparison"] == "COOMET.M.G-S1"


def test_an_artefact_comparison_with_a_correction_and_a_change_after_draft_a():
    pilot = opened(
        identifier="A-K1", design="artefact", pilot_laboratory="Pilot Lab", pilot_measures=False
    )
    pilot.change_settings(require_budget=False, open_to_applications=True, method="weighted-mean")
    pilot.set_points(point_name="frequency", point_unit="Hz", points=[10])
    pilot.add_series(key="phase", artefact="Accelerometer 1", quantity="phase", unit="°")
    alpha, beta = joined(pilot, "alpha", "Alpha"), Caller(person("beta"), pilot.slug)
    beta.apply(name="Beta", nmi_or_di=True)
    assert alpha.list_applications() == []
    pilot.accept_application(pilot.list_applications()[0])
    for stage in ("registration", "measurement"):
        pilot.change_stage(stage=stage)

    def submit(who, value, **terms):
        [instrument] = who.list_instruments(own=True)
        row = {"series": "phase", "point": 10, "value": value, "U": "0.2", "k": 2}
        return who.submit_results(instrument, results=[row], **terms)

    def evaluated():
        [run] = pilot.finish(pilot.start_evaluation())["run_ids"]
        return run, pilot.get_run_result(run)["points"][0]

    submit(alpha, "1.0")
    submit(beta, "12")
    pilot.change_stage(stage="evaluation")
    assert submit(beta, "1.2", reason="A slip", expect=409)["code"] == "wrong-stage"
    pilot.send_notice(instrument_id=beta.list_instruments(own=True)[0]["id"], due="2199-01-01")
    assert alpha.list_notices() == []
    assert "reason" in causes(submit(beta, "1.2", expect=400))
    correction = submit(beta, "1.2", reason="A slip")
    assert pilot.list_notices()[0]["correction_id"] == correction["id"]
    run, point = evaluated()
    assert (point["point"], point["value"]) == (10, pytest.approx(1.1))
    release(pilot, kind="draft-a", run_ids=[run])

    taken_back = submit(alpha, "7.7", reason="In haste")
    alpha.retract_proposal(taken_back)
    assert beta.get_proposal(taken_back)["differences"] is None
    proposal = submit(alpha, "1.1", reason="Another slip")
    [change] = beta.get_proposal(proposal)["differences"]
    assert (change["before"], change["after"]) == ("1.0", "1.1")
    beta.answer_proposal(proposal, agrees=True)
    assert [each["outcome"] for each in beta.list_proposals()] == ["agreed", "retracted"]
    assert "results" in pilot.get_run(run)["changed_inputs"]

    run, point = evaluated()
    assert point["value"] == pytest.approx(1.15)
    publish(pilot, [alpha, beta], run)
    assert Caller(None, pilot.slug).get_published_result()["points"] == [point]
