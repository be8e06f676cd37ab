from decimal import Decimal

import pytest

from apps.formats.consensus import read_consensus
from tests.formats.makers import said, tables


def test_optional_columns():
    first, second = read_consensus(
        tables("lab,value,u,dof,in_kcrv,U,k\nA,1.50,0.1,,1,9,2\nB,2,0.2,4,0,9,2")
    ).checked()
    assert (str(first.value), first.u, first.dof, first.in_kcrv) == (
        "1.50",
        Decimal("0.1"),
        None,
        True,
    )
    assert (second.dof, second.in_kcrv) == (4, False)


def test_an_expanded_uncertainty_needs_its_coverage_factor():
    assert read_consensus(tables("lab,value,U,k\nA,1,0.4,2")).checked()[0].u == Decimal("0.2")
    assert "confirm k = 2" in said(read_consensus(tables("lab,value,U\nA,1,0.4")).questions)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("lab,value\nA,1", "row 1: the column “u” is missing"),
        ("lab,value,u\nA,1,0", "row 2, column C (u): must be greater than zero"),
        ("lab,value,u\nA,nan,1", "not a number"),
        ("lab,value,u\nA,1,1\nThe Other Lab,x,y", "row 3, column B"),
        ("lab,value / g,u / mm\nA,1,1", "the first value is in “g”"),
        ("lab,value,u,in_kcrv\nA,1,1,maybe", "neither yes nor no"),
    ],
)
def test_refusals(content, cause):
    assert cause in said(read_consensus(tables(content)).errors)


def test_a_misspelt_column_is_a_warning():
    assert "(in_kcvr): this column is not used" in said(
        read_consensus(tables("lab,value,u,in_kcvr\nA,1,1,0")).warnings
    )


def test_a_row_of_means_is_no_laboratory():
    reading = read_consensus(tables("lab,value,u\nA,1,1\nB,3,1\nMean,2,0.7"))
    assert [row.lab for row in reading.checked()] == ["A", "B"]
    assert "row 4: the row “Mean” is taken for a summary" in said(reading.warnings)
