from django.template.loader import render_to_string

from apps.formats.problems import Problem
from apps.submissions.templatetags.causes import by_cause

DIFFERING = [
    f"Band {band} Hz: “Row: {row}”: the stated contribution, {row}e-3, differs from 0.{band} %."
    for band in range(10)
    for row in range(8)
]


def test_places_names_and_figures_do_not_make_another_cause():
    others = ["Band 1 Hz: No row gives an uncertainty.", Problem(row=3, cause="unknown site “Z”")]
    groups = by_cause([*DIFFERING, *others, Problem(row=9, cause="unknown site “Y”")])
    assert [len(group) for group in groups] == [80, 1, 2]


def test_a_group_shows_its_first_and_folds_the_rest():
    page = render_to_string("submissions/_by_cause.html", {"problems": DIFFERING, "label": "All"})
    shown, _, folded = page.partition("<details>")
    assert (shown.count("<li>"), folded.count("<li>")) == (1, 79)
    assert "and 79 more of this kind" in folded
