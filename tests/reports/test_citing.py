from apps.reports.citing import Catalogue, Citable, Figures
from apps.reports.contents.quantities import Quantity

FIGURES = Figures(
    [
        Quantity("doe.d", "AG-10", "−1.2 µGal"),
        Quantity("doe.d", "AG-1", "0.4\tµGal\nx"),
        Quantity("birge", "", "1.05"),
    ]
)


def test_a_figure_is_found_by_its_whole_name_alone():
    assert dict(FIGURES) == {
        "doe.d AG-10": "−1.2 µGal",
        "doe.d AG-1": "0.4\tµGal x",
        "birge": "1.05",
    }
    assert (len(FIGURES), len(Figures()), list(Figures())) == (3, 0, [])
    assert not any(name in FIGURES for name in ("doe.d AG-", "AG-1", "irge", ""))


def test_a_limited_search_puts_whole_words_first_and_counts_the_rest():
    known = Catalogue([Citable("table_doe", "Table 4", "Results")], FIGURES)
    (first,), number = known.best("ag-1", 1)
    assert (first.name, number) == ("doe.d AG-1", 2)
    assert [one.name for one in known.search("table 4")] == ["table_doe"]
    assert known.search("1.05") == []


def test_a_figure_is_found_by_what_its_kind_means():
    known = Catalogue([Citable("table_doe", "Table 4", "Ratios")], FIGURES)
    assert [one.name for one in known.search("RATIO")] == ["birge", "table_doe"]
    assert [one.name for one in known.search("degree, ag-1")] == ["doe.d AG-1", "doe.d AG-10"]
    assert known.best("", 2) == ([*known.numbered, known.search("ag-10")[0]], 4)
