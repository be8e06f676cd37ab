import json

import pytest

from apps.comparisons.stages import Stage
from tests.api.calling import Caller, causes, upload
from tests.submissions import steps
from tests.submissions.browsing import GOOD
from tests.submissions.mapping.test_grid import concealing


@pytest.fixture
def instrument(cast):
    cast.jump_to(Stage.MEASUREMENT)
    return steps.register(cast, "alpha").pk


@pytest.fixture
def alpha(cast):
    return Caller.of(cast, "alpha")


def test_a_budgets_questions_are_settled_in_its_mapping(cast, alpha, instrument):
    def files():
        return [upload(*concealing())]

    preview = alpha.preview_budgets(instrument, files=files())
    assert "open questions" in preview["gap"]
    assert "hidden" in causes(alpha.submit_budgets(instrument, files=files(), expect=400))
    mapping = preview["mapping"]
    for question in preview["questions"]:
        line = mapping["tables"][question["mapping_table"] - 1]["rows"][question["mapping_row"]]
        line |= {"role": "unused", "confirmed": True}
    preview = alpha.preview_budgets(instrument, files=files(), mapping=json.dumps(mapping))
    assert (preview["problems"], preview["budgets"][0]["u"]) == ([], 5)

    receipt = alpha.submit_budgets(
        instrument,
        files=files(),
        documents=[upload("notes.csv", "a,b\n1,2\n")],
        mapping=upload("mapping.json", json.dumps(mapping)),
        acknowledged=True,
    )
    stored = alpha.get_submission(receipt)["mapping"]
    assert stored == json.loads(alpha.download_mapping(receipt))
    assert stored["tables"][0] == preview["mapping"]["tables"][0]
    Caller.of(cast, "beta").download_mapping(receipt, expect=404)


def test_a_script_that_knows_no_questions_finds_them_among_the_problems(alpha, instrument):
    text = GOOD.replace("Standard uncertainty /µGal", "Zumbra")
    preview = alpha.preview_results(instrument, files=[upload("b.csv", text)])
    [question] = preview["questions"]
    assert question["cause"] in causes(preview)
    alpha.submit_results(instrument, files=[upload("b.csv", text)], acknowledged=True, expect=400)
    preview["mapping"]["tables"][0]["columns"][question["mapping_column"]] = "u"
    given = {"mapping": json.dumps(preview["mapping"]), "acknowledged": True}
    receipt = alpha.submit_results(instrument, files=[upload("b.csv", text)], **given)
    assert alpha.get_submission(receipt)["observations"][1]["u"] == "2.3"
    earlier = alpha.preview_results(instrument, files=[upload("b.csv", text)])["earlier_mapping"]
    assert earlier["tables"][0]["columns"]["H"]["role"] == "u"


@pytest.mark.parametrize(
    ("mapping", "cause"),
    [
        ("{", "not JSON"),
        ('{"kind": "budget", "tables": [{"colour": 1.5}]}', "not a mapping"),
        ('{"kind": "results", "tables": []}', "the mapping is for"),
        ('{"kind": "budget", "tables": [{"table": 3}]}', "names table 3"),
    ],
)
def test_a_bad_mapping_is_refused(alpha, instrument, mapping, cause):
    files = [upload("b.csv", steps.BAND_BUDGET)]
    assert cause in causes(
        alpha.submit_budgets(instrument, files=files, mapping=mapping, expect=400)
    )


def test_correlated_rows(alpha, instrument):
    rows = [
        {"name": "Laser", "u_contribution": "3", "dof": "5"},
        {"name": "Clock", "type_b": "8", "divisor": "2"},
        {"name": "Shared", "covariance": "-13"},
    ]
    pair = {"first": "Laser", "second": "Clock", "r": "1"}
    budget = {"name": "Own", "unit": "µGal", "rows": rows, "correlations": [pair]}
    receipt = alpha.submit_budgets(instrument, budgets=[budget], acknowledged=True)
    [totals] = alpha.check_submitted_budgets(receipt)["budgets"]
    assert (totals["u"], totals["dof"], totals["is_correlated"]) == (6, None, True)
    assert alpha.get_submission(receipt)["budgets"][0]["correlations"] == [pair]
    budget["correlations"] = [pair | {"second": "Tilt"}]
    assert "no row has" in causes(alpha.preview_budgets(instrument, budgets=[budget], expect=400))


def test_nothing_is_recomputed_from_a_budget_accepted_as_a_document(cast, alpha, instrument):
    steps.submit(cast, "pilot")
    pilot = Caller.of(cast, "pilot")
    pilot.seal_results()
    files = [upload("b.csv", "Source,Contribution / µGal\nLaser,30\nClock,40\n")]
    receipt = alpha.submit_budgets(instrument, files=files, acknowledged=True)

    def mentions():
        pages = [
            cast.get("alpha", "submissions:budget_view", receipt["id"]).text,
            cast.get("alpha", "submissions:budget", instrument).text,
        ]
        preview = alpha.preview_results(instrument, files=[upload("b.csv", GOOD)])
        return [
            "Recomputed" in pages[0],
            "50 µGal" in pages[1],
            "50 µGal" in str(preview["warnings"]),
            bool(pilot.check_submitted_budgets(receipt)["budgets"]),
        ]

    steps.submit(cast, "alpha")
    assert mentions() == [True] * 4
    pilot.accept_budget(receipt, reason="Read in full.")
    assert mentions() == [False] * 4
