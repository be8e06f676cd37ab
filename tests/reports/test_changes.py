from apps.reports import manuscript
from apps.reports.models import Document, Kind
from apps.submissions import proposals
from tests.cast import Cast
from tests.evaluations.steps import evaluate
from tests.reports import steps
from tests.submissions.steps import submit, submit_all, submit_budget


def correct(cast, offset):
    """Alpha changes its results, with everybody's agreement."""
    submit(cast, "alpha", offset, reason="A slip")
    for who in ("pilot", "beta"):
        viewer = cast.viewer(who)
        proposals.answer(viewer, proposals.pending(viewer).get(), agrees=True)


def test_changes_are_against_the_last_release_and_not_a_preview(cast):
    first = steps.release_draft_a(cast, steps.evaluated(cast, "correlated"))
    assert first.changes == []
    correct(cast, 5)
    steps.preview(cast, Kind.DRAFT_A, evaluate(cast))
    correct(cast, 7)
    manuscript.write(cast.viewer("pilot"), Document.REPORT, "conclusions", "All agree.")
    second = steps.release_draft_a(cast, evaluate(cast, "weighted", "correlated"), note="Typos")

    changes = " ".join(second.changes)
    assert second.number == 2
    assert second.changes[0] == "Typos"
    assert "979622701.50 → 979622707.50" in changes
    assert "979622705.50" not in changes
    assert "instead of" in changes
    assert "Revised: “Conclusions”." in changes
    assert "979622701.50 → 979622707.50" in steps.page_of(second)


def test_draft_b_does_not_print_a_figure_that_only_draft_a_showed(cast):
    assert "979622701.50" in steps.page_of(steps.release_draft_a(cast))
    correct(cast, 7)
    circulated = steps.circulate(cast, *evaluate(cast))
    assert "Changes since" not in steps.page_of(circulated)
    assert "979622701.50" not in steps.page_of(circulated)
    assert "979622701.50" in cast.get("beta", "reports:version", circulated.pk).text


def test_a_result_that_was_left_out_stays_out_of_the_changes(db):
    cast = Cast(require_budget=False)
    submit_all(cast)
    for who in ("pilot", "beta"):
        submit_budget(cast, who, reason="Late")
    cast.set(require_budget=True)
    cast.jump_to("evaluation")
    assert "979622701.50" not in steps.page_of(steps.release_draft_a(cast))
    correct(cast, 7)
    page = steps.page_of(steps.release_draft_a(cast))
    assert "979622701.50" not in page
    assert "979622707.50" not in page
