import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas
import pytest

import keycomp

X, U = [10.1, 10.4, 9.9], [0.2, 0.5, 0.3]


@pytest.mark.parametrize(
    "given",
    [
        tuple(map(str, X)),
        [Decimal(str(x)) for x in X],
        [Fraction(str(x)) for x in X],
        np.array(X),
        np.array(X, dtype=np.float32),
        pandas.Series(X, index=[7, 3, 5]),
    ],
)
def test_every_kind_of_number_gives_the_same_figures(given):
    assert keycomp.consensus(given, np.array(U)) == keycomp.consensus(iter(X), U, "lcs")


def test_a_ten_digit_value_loses_nothing():
    found = keycomp.consensus([980533642.1, 980533642.4], 0.1, "mean")
    assert [each.d for each in found.degrees_of_equivalence] == pytest.approx([-0.15, 0.15], 1e-12)


def test_the_columns_of_a_data_frame_go_in_and_rows_come_out():
    frame = pandas.DataFrame({"lab": list("CAB"), "x": X, "u": U, "dof": [4, None, np.inf]})
    found = keycomp.consensus(
        frame.x, frame.u, "mean", frame.lab, frame.dof, in_reference=frame.u < 0.4
    )
    table = pandas.DataFrame(found.rows())
    assert (list(table.participant), list(table.in_reference)) == (list("CAB"), [True, False, True])
    assert list(table.d) == pytest.approx([0.1, 0.4, -0.1])
    assert [row["dof"] for row in found.rows()] == [4, None, None]
    assert pickle.loads(pickle.dumps(found)).rows() == found.rows()


def test_correlations_as_pairs_or_as_a_matrix():
    matrix = [[1, 0, 0.4], [0, 1, 0], [0.4, 0, 1]]
    found = [
        keycomp.consensus(X, U, "generalised-mean", correlations=each).u
        for each in ({(3, 1): 0.4}, matrix, pandas.DataFrame(matrix))
    ]
    assert found == pytest.approx([np.linalg.inv(matrix * np.outer(U, U)).sum() ** -0.5] * 3)


def test_a_notebook_gets_a_table_and_figures_in_which_names_stay_text():
    found = keycomp.consensus(X, U, "bayes-gauss", ["<b>A</b>", "B", "C"], unit="<mg>")
    html = found._repr_html_()
    assert ("<td>&lt;b&gt;A&lt;/b&gt;</td>" in html, "<mg>" in html, "95 % from" in html) == (
        True,
        False,
        True,
    )
    assert found.figure().data[0].y == tuple(each.d for each in found.degrees_of_equivalence)
    assert max(found.posterior_figure().data[-1].y) == 1
    with pytest.raises(keycomp.InputError, match="gives no distribution"):
        keycomp.consensus(X, U).posterior_figure()


def test_results_with_no_reference_value_still_get_advice():
    found = keycomp.consensus([0, 10], 1)
    assert (found.value, found.U, found.rows()) == (None, None, [])
    assert "No two results" in found._repr_html_()
    assert "dersimonian-laird" in found.advice().suited


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"values": []}, "0 values"),
        ({"values": 3.0}, "values must be a list"),
        ({"values": {"A": 1, "B": 2, "C": 3}}, "values must be a list"),
        ({"values": [1, np.nan, 2]}, "Result 2: the value is NaN"),
        ({"values": [1, None, 2]}, "Result 2: the value is None"),
        ({"values": [1, "2,5", 2]}, "not a number"),
        ({"values": np.ones((3, 2))}, "not a number"),
        ({"u": [1, 2]}, "3 values, but u has 2"),
        ({"u": [1, 0, 1], "labs": ["A", "B", "C"]}, "Result B: u is 0"),
        ({"dof": -1}, "dof is -1"),
        ({"in_reference": ["yes", "no", "no"]}, "must be true or false"),
        ({"in_reference": [0, 0, 0]}, "no result in the reference"),
        ({"method": "best"}, "Choose from"),
        ({"method": "assigned"}, r"assigned=\(value, U\)"),
        ({"method": "bayes-gauss", "in_reference": [1, 1, 0]}, "has only 2. Use: weighted-mean"),
        (
            {"uncertainty": "scatter"},
            "from scatter. Use: dersimonian-laird, mandel-paule, mean, median",
        ),
        ({"method": "linear-pool", "correlations": {(1, 2): 0.5}}, "Use: weighted-mean"),
        ({"correlations": {(1, 9): 0.5}}, "no results are named “9”"),
        ({"correlations": {(1, 2): 0.5, (2, 1): 0.2}}, "only once"),
        ({"correlations": np.diag(U)}, "1 on its diagonal"),
        ({"correlations": {(1, 2): 1.0}}, "not positive definite"),
        ({"expand": -2}, "a factor"),
        ({"seed": 1.5}, "whole number"),
    ],
)
def test_bad_input_names_its_cause(arguments, message):
    with pytest.raises(keycomp.InputError, match=message):
        keycomp.consensus(**{"values": X, "u": U} | arguments)
