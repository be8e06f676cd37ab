from dataclasses import replace

import pytest

from apps.metrology.evaluation import evaluate
from apps.reports.contents.report import build_report
from apps.reports.render.pdf import render_pdf
from apps.reports.render.word import render_word
from apps.reports.uploads.missing import missing_figures
from apps.reports.uploads.pdf import inspect_pdf
from apps.reports.uploads.word import inspect_word
from tests.reports.documents import DRAFT_A, FINAL, THREE, artefacts, case, report_of


def generated(name):
    snapshot, result = case(name)
    return build_report(snapshot, [result], FINAL), result


@pytest.mark.parametrize("name", ["simulated-tmgo", "simulated-cylinders"])
def test_the_generated_files_lack_nothing_and_an_empty_one_everything(name):
    report, result = generated(name)
    if result.design == "network":
        least = len(result.reference_values) + len(result.degrees_of_equivalence)
    else:
        least = 2 * sum(len(point.degrees_of_equivalence) for point in result.points)
    for read in (inspect_pdf(render_pdf(report), "a"), inspect_word(render_word(report), "a")):
        sought, missing = missing_figures(report, read.text)
        assert (sought >= least, missing) == (True, [])
    assert len(missing_figures(report, "")[1]) == sought


# The weighted mean of THREE is 1.03 with U 0.13.
HELD = "10 1.03 0.13\n10 1.03 0.13 −0.03 0.15 0.07 0.15 −0.08 0.27"
HELD_20 = "\n" + HELD.replace("10 ", "20 ")


@pytest.mark.parametrize(
    ("text", "lacking"),
    [
        (HELD, []),
        (HELD.replace(".", ",").replace("−", "-").replace(" 0,15", " ± 0,15"), []),
        (HELD.replace("−0.08", "0.08"), ["−0.08 ± 0.27"]),
        (HELD.replace("0.07", "−0.07"), ["0.07 ± 0.15"]),
        (HELD.replace("0.27", "0.275"), ["−0.08 ± 0.27"]),
        (HELD.replace("1.03", "11.03"), ["1.03 ± 0.13"] * 2),
        (HELD.replace("10 1.03", "100 1.03", 1), ["1.03 ± 0.13"] * 2),
    ],
)
def test_a_changed_sign_digit_or_row_is_listed(text, lacking):
    sought, missing = missing_figures(report_of(artefacts(THREE, points=(10, 20))), text + HELD_20)
    assert (sought, [one.figure for one in missing]) == (10, lacking)


def test_a_copy_in_another_table_hides_no_change():
    snapshot, result = case("coomet-m-g-s1")
    other = evaluate(replace(snapshot, method="unweighted"))
    report = build_report(snapshot, [result, other], DRAFT_A)
    lines = inspect_word(render_word(report), "a").text.splitlines()
    name = result.reference_values[0].site
    lines.remove([line for line in lines if line.split()[:1] == [name] and "980" in line][-1])
    (missing,) = missing_figures(report, "\n".join(lines))[1]
    assert missing.place == name
    assert missing.remark.startswith("Found in")
