from decimal import Decimal

import pytest

from apps.formats.budgets import unified_fg5_budgets
from apps.metrology.budget import StatedTotals, recompute
from tests.cast import Cast
from tests.submissions import steps
from tests.submissions.budgets.pages import Operator

SECOND_ORDER = b"""Source,Type A,Sensitivity coefficient,Contribution / uGal,Degrees of freedom
Verticality,1,2,30,10
Temperature,0.5,,40,10
Combined standard uncertainty,,,50,
"""


def typed(prefix, **fields):
    return {f"{prefix}-{key}": text for key, text in fields.items()}


def finish(operator, fields=None):
    operator.press("review", fields)
    operator.submit()
    return operator.budgets


@pytest.fixture
def opened(cast):
    alpha = Operator(cast)
    alpha.upload(("a.csv", SECOND_ORDER))
    alpha.press("edit")
    return alpha


def test_an_untouched_template_is_submitted_as_it_is(cast):
    alpha = Operator(cast)
    alpha.edit("template-1")
    assert finish(alpha) == unified_fg5_budgets()


def test_a_blank_budget_lists_the_required_influences_and_chains(cast):
    cast.set(required_influences="Laser frequency\nEarth tides", require_budget=True)
    alpha = Operator(cast)
    assert "Earth tides: missing" in alpha.edit("blank")
    laser, tides = alpha.row("Laser frequency"), alpha.row("Earth tides")
    assert (laser, tides) == ("b0-0", "b1-0")
    fields = typed(laser, type_a="1,5", sensitivity="−2", dof="9") | typed(tides, type_a="4")
    instrument, site = finish(alpha, fields)
    assert (recompute(instrument).u, recompute(site).u) == (3, 5)
    assert (site.rows[0].type_a, site.rows[0].dof) == (3, 9)
    assert "stay out of the drafts" not in alpha.start()


def test_the_site_budget_follows_an_edit_of_the_instruments(cast):
    alpha = Operator(cast)
    alpha.edit("template-1")
    instrument, site = finish(alpha, typed(alpha.row("Laser frequency"), type_a="10"))
    assert recompute(instrument).u == pytest.approx(2.11e-7, rel=2e-3)
    assert recompute(site).contributions[0].u == pytest.approx(recompute(instrument).u, rel=5e-4)
    assert len(site.rows) == len(unified_fg5_budgets()[1].rows)


def test_new_figures_replace_a_stated_contribution(opened):
    assert "as stated" in opened.text
    (budget,) = finish(opened, typed("b0-0", type_a="15.0"))
    assert budget.rows[0].u_contribution is None
    assert budget.stated == StatedTotals()
    assert recompute(budget).warnings == ()


def test_a_new_name_or_dof_keeps_the_stated_contribution(opened):
    (budget,) = finish(opened, typed("b0-0", name="Tilt", dof="inf"))
    assert (budget.rows[0].name, budget.rows[0].dof, recompute(budget).u) == ("Tilt", None, 50)


def test_a_contribution_in_sight_must_change_with_its_inputs(opened):
    assert "that of the earlier figures" in opened.press("review", typed("b0-1", type_a="0.6"))
    (budget,) = finish(opened, typed("b0-1", u_contribution="48"))
    assert recompute(budget).contributions[1].u == 48


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"type_a": "1,234"}, "Type A, s: "),
        ({"type_b": "-1"}, "cannot be negative"),
        ({"type_b": "negligible"}, "mark the row as negligible"),
        ({"dof": "0"}, "greater than zero"),
        ({"name": ""}, "Name the influence quantity."),
        ({"name": "a\x00"}, "control character"),
        ({"mark": "unknown"}, "clear its mark or figures"),
        ({"u": "2"}, "only one of them can count"),
    ],
)
def test_a_bad_field_is_named_and_kept(opened, fields, message):
    assert message in opened.press("review", typed("b0-0", **fields))
    assert typed("b0-0", **fields).items() <= opened.fields.items()
    assert "Standard uncertainty u" not in opened.text


def test_rows_and_budgets_are_added_and_removed_without_javascript(opened):
    opened.press("remove b0-0")
    opened.press("add b0")
    opened.press("new b0", typed("b0-4", name="Clock", u_contribution="30"))
    opened.press("copy b1", typed("b1-0", name="Tides", mark="negligible"))
    opened.press("drop b1")
    instrument, site = finish(opened)
    assert [row.name for row in instrument.rows] == ["Temperature", "Clock"]
    assert site.name == "Site-dependent uncertainty (copy)"
    assert [(row.type_a, row.mark) for row in site.rows] == [(50, ""), (None, "negligible")]


def test_a_site_budget_is_chained_on_request(opened):
    opened.press("copy b0")
    assert "does not start with the result" in opened.press("recalculate", {"b1-role": "site"})
    opened.press("chain b1")
    assert [part.u for part in recompute(finish(opened)[1]).contributions] == [50, 30, 40]


def test_chaining_later_does_not_count_the_instrument_twice(cast):
    alpha = Operator(cast)
    alpha.upload(("a.csv", b"Source,Contribution / uGal\nInstrument uncertainty,9\nTides,4\n"))
    alpha.press("edit")
    alpha.press("new b0")
    alpha.press("chain b0", typed("b1-0", name="Laser", type_a="3"))
    assert [part.u for part in recompute(finish(alpha)[0]).contributions] == [3, 4]


def test_a_contribution_typed_beside_inputs_says_that_it_wins(opened):
    page = opened.press("remove b0-0", typed("b0-1", type_a="0.6", u_contribution="48"))
    assert "not from its inputs" in page


def test_an_artefact_starts_with_a_budget_for_each_quantity(artefact_cast):
    alpha = Operator(artefact_cast)
    steps.submit(artefact_cast, "alpha")
    alpha.edit("blank")
    rows = typed("b0-0", name="Gain", type_a="0.1") | typed("b1-0", name="Delay", type_a="0.1")
    assert "No budget covers phase at 10 Hz." in alpha.press("recalculate", rows | {"b1-low": "20"})
    magnitude, phase = finish(alpha, {"b1-low": "10"})
    assert (magnitude.unit, phase.unit, phase.band.low) == ("%", "°", Decimal(10))
    assert "Complete." in alpha.start()


def test_the_last_budget_elsewhere_is_offered_only_to_its_own_institute(cast):
    earlier = Cast(identifier="TEST-K0", require_budget=True)
    steps.submit_all(earlier)
    alpha = Operator(cast)
    assert "your budget in TEST-K0" in alpha.start()
    alpha.edit("earlier")
    assert finish(alpha) == unified_fg5_budgets()
    assert "Start from version 1" in alpha.start()
    # The pilot of TEST-K0 may see Beta's AG-B there, but it is not the pilot's own.
    steps.register(cast, "pilot", "AG-B")
    pilot = Operator(cast, "pilot")
    assert "your budget in" not in pilot.start()
    assert pilot.client.get(pilot.url("budget_draft"), {"from": "earlier"}).status_code == 404


def test_a_damaged_form_or_button_does_no_harm(opened):
    for button in ("", "remove b0-x", "add b9", "drop b0", "submit"):
        opened.press(button, {"b0-0-origin": "99"})
        assert opened.row("Verticality") == "b0-0"
    assert "This page has expired" in opened.press("review", {"draft": "x"})
    assert opened.current is None


def test_rows_are_correlated(artefact_cast):
    alpha = Operator(artefact_cast)
    alpha.upload(("a.csv", b"Source,Contribution / %,Degrees of freedom\nLaser,3,9\nClock,4,9\n"))
    alpha.press("edit")
    alpha.press("correlate b0")
    pair = {"b0-pair0-first": "laser", "b0-pair0-second": "Clock"}
    assert "give two rows and r" in alpha.press("recalculate", pair)
    assert "between -1 and 1" in alpha.press("recalculate", {"b0-pair0-r": "2"})
    assert "no row has that name" in alpha.press("review", {"b0-pair0-r": "1", "b0-0-name": "Lamp"})
    page = alpha.press("review", {"b0-0-name": "Laser"})
    assert (alpha.totals, "not defined" in page) == (["7.00"], True)
    alpha.submit()
    assert (
        "Correlated with"
        in artefact_cast.get("alpha", "submissions:budget_view", alpha.current.pk).text
    )

    alpha.edit("last")
    assert alpha.fields["b0-pair0-first"] == "Laser"
    alpha.press("review", dict.fromkeys([*pair, "b0-pair0-r"], ""))
    assert alpha.totals == ["5.00"]
