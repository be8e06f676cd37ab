import json
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest
from bs4 import BeautifulSoup

import keycomp
from apps.formats.stored import dump_result
from apps.metrology.evaluation import evaluate

UNCLEAR = "Component,Standard uncertainty / mg,Lot\nRepeatability,0.3,7\nBuoyancy,0.4,9\n"
DATA = Path(__file__).parent / "data"


@pytest.fixture
def folder(tmp_path):
    """Made-up results, with degrees of freedom and every option."""
    (tmp_path := tmp_path / "folder").mkdir()
    (tmp_path / "comparison.toml").write_text(
        'format = 1\nidentifier = "SIMULATED-X"\ntitle = "X"\ndesign = "artefact"\npilot = "A"\n'
        'method = "mean"\nrequire_budget = false\ncandidates = ["bayes-laplace", "cut-off"]\n'
        'uncertainty = "scatter"\ncoverage = "student"\nexpand = 1.5\n[[series]]\nkey = "Pb"\n'
        'artefact = "Wine"\nquantity = "lead"\nunit = "mg"\nuncertainty = "absolute"\n'
    )
    (tmp_path / "participants.csv").write_text(
        "participant,nmi_or_di\n" + "".join(f"{n},yes\n" for n in "ABCDE")
    )
    (tmp_path / "results").mkdir()
    for name, row in zip(
        "ABCDE",
        ("10,0.4,2,4", "10.4,1,2,", "9.1,0.6,2,inf", "11.9,0.8,2,30", "10.2,2,2,9"),
        strict=True,
    ):
        (tmp_path / f"results/{name}.csv").write_text(f"series,value,U,k,dof\nPb,{row}\n")
    return tmp_path


@pytest.mark.parametrize("name", ["simulated-drift", "simulated-cylinders", "simulated-tmgo"])
def test_the_result_is_that_of_the_site_with_rows_a_table_and_a_figure(name):
    snapshot = keycomp.read_folder(keycomp.example(name))
    result = keycomp.evaluate(snapshot)
    assert dump_result(result) == dump_result(evaluate(snapshot))
    assert {"participant", "d", "U"} < set(json.loads(json.dumps(result.rows()))[0])
    assert ("d_linked" in result.rows()[0]) == (name == "simulated-drift")
    assert "These results are simulated.</p>" in result._repr_html_()
    assert result.figure().data


def test_unknown_names_list_the_known_ones():
    result = keycomp.evaluate(keycomp.example("simulated-masses"))
    with pytest.raises(keycomp.InputError, match=f"series from: {result.points[0].series}"):
        result.at()
    with pytest.raises(keycomp.InputError, match="Choose from: ccauv-v-k5"):
        keycomp.example("../budgets")


def test_a_folder_gives_its_options_and_degrees_of_freedom(folder):
    rest = {"values": [10, 10.4, 9.1, 11.9, 10.2], "u": [0.2, 0.5, 0.3, 0.4, 1], "expand": 1.5}
    mean = keycomp.consensus(**rest, method="mean", uncertainty="scatter", coverage="student")
    assert keycomp.evaluate(folder).at().interval == mean.interval
    bayes = keycomp.consensus(**rest, method="bayes-laplace", dof=[4, None, None, 30, 9])
    assert keycomp.evaluate(folder, "bayes-laplace").at().interval == pytest.approx(bayes.interval)


@pytest.mark.parametrize(
    "method", ["mean", "bayes-gauss", "bayes-laplace", "linear-pool", "cut-off"]
)
def test_a_package_holds_the_options_and_verifies(folder, method, tmp_path):
    package = keycomp.write_report(folder, tmp_path / "p.zip", method)
    assert keycomp.verify(package)
    assert keycomp.read_folder(package) == replace(keycomp.read_folder(folder), method=method)
    zipfile.ZipFile(package).extractall(unpacked := tmp_path / "unpacked")
    (path := unpacked / "results/A.csv").write_text(path.read_text().replace("0.4", "0.5"))
    assert not keycomp.verify(unpacked)


def test_a_package_of_the_first_release_verifies_by_its_own_bootstrap():
    """Written by release 0.1.0 from made-up results, with E outside the reference."""
    package = DATA / "bootstrap-0.1.0.zip"
    assert keycomp.verify(package).discrepancies == ()
    published = json.loads(zipfile.ZipFile(package).read("evaluation/results.json"))
    then = [e["U_bootstrap"] for e in published["result"]["points"][0]["degrees_of_equivalence"]]
    now = [e.U_bootstrap for e in keycomp.evaluate(package).at().degrees_of_equivalence]
    assert now[:4] == pytest.approx(then[:4], rel=1e-12)
    assert now[4] != pytest.approx(then[4], rel=0.01)


def test_draft_a_compares_the_named_candidates_and_draws_the_posterior(folder, tmp_path):
    path = keycomp.write_report(folder, tmp_path / "a.html", "bayes-laplace", edition="draft-a")
    page = BeautifulSoup(path.read_text(), "html.parser")
    words = " ".join(page.find("main").get_text().split())
    for expected in (
        "compares 3 candidate methods",
        "Every uncertainty is first multiplied by 1.5.",
        "keep their usual uncertainty: Bayesian with Laplace effects; Weighted mean with cut-off.",
        "Numerical error",
        "Pb: the posterior density.",
        "Methods that suit",
    ):
        assert expected in words
    assert "ν" in page.find(id="table_submitted_Pb").get_text()


def test_no_question_is_passed_over_and_a_mapping_settles_it(folder):
    (folder / "budgets").mkdir()
    (sheet := folder / "budgets/A-mass.csv").write_text(UNCLEAR)
    for read in (
        lambda **o: keycomp.read_budget(sheet, **o),
        lambda **o: keycomp.read_folder(folder, **o),
    ):
        with pytest.raises(keycomp.QuestionError, match=r"column C \(Lot\)") as raised:
            read()
        with pytest.warns(keycomp.InputWarning, match=r"Question: .*\(Lot\)") as warned:
            read(allow_questions=True)
        assert warned[0].filename == __file__
    with pytest.raises(keycomp.QuestionError):
        keycomp.evaluate(folder)
    mappings = raised.value.mappings
    mappings["budgets/A-mass.csv"]["tables"][0]["columns"]["C"] = {"role": "unused"}
    assert keycomp.read_folder(folder, mappings).budgets[0].owner == "A"
    (saved := folder / "roles.json").write_text(json.dumps(mappings["budgets/A-mass.csv"]))
    budgets = keycomp.read_budget(sheet, saved)
    assert [row["u"] for row in budgets[0].rows()] == pytest.approx([0.3, 0.4])
    assert "<td>64.0 %</td>" in budgets._repr_html_()
    with pytest.raises(keycomp.InputError, match="no such file in results/ or budgets/"):
        keycomp.read_folder(folder, {"budgets/other.csv": saved})


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"cut-off"', '"cutoff"', "comparison.toml: The candidate “cutoff” is not a method"),
        ("expand = 1.5", "expand = true", "expand: must be"),
        ("expand = 1.5", 'expansion = "birge"', "expansion: unknown key"),
        ('coverage = "student"', "coverage = 3", "coverage must be 2 or student"),
    ],
)
def test_a_bad_option_in_a_folder(folder, old, new, message):
    (path := folder / "comparison.toml").write_text(path.read_text().replace(old, new))
    with pytest.raises(keycomp.InputError, match=message):
        keycomp.read_folder(folder)
