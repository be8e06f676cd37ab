from datetime import date
from decimal import Decimal

import msgspec
import pytest

from apps.comparisons import setup, transitions
from apps.comparisons.designs import network
from apps.comparisons.models import Site
from apps.comparisons.stages import Stage
from apps.evaluations import decisions, encoding, inputs, linking, staleness
from apps.evaluations.staleness import changed_inputs, is_stale, stale_among
from apps.evaluations.tasks import look_ahead
from apps.metrology.network.snapshot import Exclusion
from tests.evaluations.steps import evaluate, evaluated
from tests.planning.steps import set_dates
from tests.submissions.steps import submit


def stale(cast, run):
    pilot = cast.viewer("pilot")
    exact = is_stale(pilot, run)
    assert (run.pk in stale_among(pilot, [run])) == exact
    return exact


def resubmit(cast, offset):
    cast.set(stage=Stage.MEASUREMENT)
    submit(cast, "alpha", offset)
    cast.set(stage=Stage.EVALUATION)


def agree(cast):
    values = {"agreed_d": Decimal(1), "agreed_u": Decimal(1), "minimum_instruments": 2}
    linking.set_converter(cast.viewer("pilot"), **values)


def change_gradient(cast):
    network.save_site(cast.viewer("pilot"), Site.objects.first(), b=Decimal("-300"))


@pytest.mark.parametrize(
    ("change", "field"),
    [
        (lambda cast: resubmit(cast, 3), "observations"),
        (change_gradient, "sites"),
        (lambda cast: setup.change_settings(cast.viewer("pilot"), title="Another"), "title"),
        (agree, "link"),
    ],
)
def test_a_changed_input_makes_a_run_stale(cast, change, field):
    [run] = evaluated(cast)
    assert not stale(cast, run)
    change(cast)
    assert stale(cast, run)
    assert changed_inputs(cast.viewer("pilot"), [run]) == {run.pk: [field]}
    assert not stale(cast, evaluate(cast)[0])


def test_what_has_no_bearing_leaves_it_fresh(cast):
    [run] = evaluated(cast)
    set_dates(cast, draft_a=date(2030, 1, 1))
    setup.change_settings(cast.viewer("pilot"), method="correlated")
    assert not stale(cast, run)


def test_undoing_a_change_makes_it_fresh_again(cast):
    [run] = evaluated(cast)
    pilot = cast.viewer("pilot")
    decision = decisions.exclude(pilot, Exclusion(instrument="AG-A", reason="Tilt."))
    assert stale(cast, run)
    decisions.revoke(pilot, decision)
    agree(cast)
    inputs.set_link(pilot, None)
    resubmit(cast, 3)
    resubmit(cast, None)
    assert not stale(cast, run)


def test_a_lost_reference_height_makes_it_stale_and_breaks_nothing(cast):
    [run] = evaluated(cast)
    network.change_station(cast.viewer("pilot"), reference_height_m=None)
    assert stale(cast, run)
    assert "no reference height" in cast.get("pilot", "evaluations:changes", run.pk).text


def test_draft_a_waits_for_a_run_that_is_up_to_date(cast):
    def blocks():
        missing = transitions.preview(cast.viewer("pilot"), Stage.DRAFT_A).missing
        return [each.text for each in missing if each.blocks]

    evaluated(cast)
    change_gradient(cast)
    assert "Every run is stale. Evaluate again." in blocks()
    evaluate(cast)
    assert "Every run is stale. Evaluate again." not in blocks()


def test_a_field_newer_than_the_run_counts_only_once_it_is_set(artefact_cast, monkeypatch):
    """Stored as by a version that had no `k`, no `stability_term` and no `period`."""
    pack, digest = encoding.pack, encoding.digest

    def older(value):
        if isinstance(value, dict):
            absent = {"k": "2", "stability_term": False, "period": None}
            return {k: older(v) for k, v in value.items() if (k, v) not in absent.items()}
        return [older(each) for each in value] if isinstance(value, list | tuple) else value

    with monkeypatch.context() as patch:
        patch.setattr(encoding, "layout", lambda design: "older")
        patch.setattr(encoding, "pack", lambda value: pack(older(msgspec.to_builtins(value))))
        patch.setattr(encoding, "digest", lambda *values: digest("older", *values))
        inputs.set_max_ties(artefact_cast.viewer("pilot"), 2)
        [run] = evaluated(artefact_cast)
    assert "stability_term" not in encoding.unpack(run.inputs.content)["snapshot"]
    assert changed_inputs(artefact_cast.viewer("pilot"), [run]) == {run.pk: []}
    assert not stale(artefact_cast, run)
    inputs.set_stability_term(artefact_cast.viewer("pilot"), True)
    assert changed_inputs(artefact_cast.viewer("pilot"), [run]) == {run.pk: ["stability_term"]}
    assert stale(artefact_cast, run)


def test_the_worker_reads_a_correction_so_that_no_page_has_to(cast, monkeypatch):
    [run] = evaluated(cast)
    resubmit(cast, 3)
    look_ahead()
    monkeypatch.setattr(encoding, "_remembered", {})  # another process
    monkeypatch.delattr(staleness, "add_submissions")
    assert changed_inputs(cast.viewer("pilot"), [run]) == {run.pk: ["observations"]}


def test_a_change_shows_before_its_entry_is_in_the_trail(cast):
    [run] = evaluated(cast)
    assert not stale(cast, run)
    with cast.recording():
        Site.objects.update(b=Decimal("-300"))
        assert stale(cast, run)
