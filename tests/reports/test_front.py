import pytest

from apps.comparisons.stages import Stage
from apps.reports import published
from apps.reports.front import front
from tests.reports import steps


def drawn(panel):
    """Each name on the axis, with its d and U."""
    names = panel.figure["layout"]["xaxis"]["ticktext"]
    return {
        names[int(x)]: (d, U)
        for trace in panel.figure["data"]
        for x, d, U in zip(trace["x"], trace["y"], trace["error_y"]["array"], strict=True)
    }


def indexed(cast):
    [run] = steps.evaluated(cast)
    published.record(cast.viewer("pilot"), run)
    return run.result


def test_a_visitor_sees_the_published_degrees_and_none_before(cast):
    result = indexed(cast)
    assert "data-figure" not in cast.get("public", "comparisons:overview").text
    cast.jump_to(Stage.DRAFT_B)
    assert 'data-figure="front"' in cast.get("public", "comparisons:overview").text
    assert drawn(front(cast.viewer("public"))) == {
        one.participant: pytest.approx((one.d, one.U), rel=1e-5)
        for one in result.degrees_of_equivalence
    }
    cast.set(keep_draft_b_to_members=True)
    assert front(cast.viewer("public")) is None


def test_of_several_measurands_it_names_the_one_that_it_draws(artefact_cast):
    first = indexed(artefact_cast).points[0]
    artefact_cast.jump_to(Stage.DRAFT_B)
    panel, percent = front(artefact_cast.viewer("public")), 100 / first.value
    assert (panel.where, panel.others, panel.linked_to) == ("magnitude, 10 Hz", 5, "")
    assert panel.figure["layout"]["yaxis"]["title"]["text"].endswith("%")
    assert drawn(panel) == {
        one.participant: pytest.approx((one.d * percent, one.U * percent), rel=1e-5)
        for one in first.degrees_of_equivalence
    }


def test_the_review_of_draft_b_is_due_from_the_reviewer_alone(cast):
    def asked():
        people = ("reviewer", "organiser", "alpha", "pilot")
        return [who for who in people if "Review Draft B" in cast.client(who).get("/").text]

    cast.jump_to(Stage.DRAFT_A)
    assert asked() == []
    cast.jump_to(Stage.DRAFT_B)
    assert asked() == ["reviewer"]
    cast.jump_to(Stage.FINAL)
    assert asked() == []
