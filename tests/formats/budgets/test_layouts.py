from apps.formats.tables import read_tables
from tests.formats.budgets.layouts import case, judge
from tests.formats.budgets.layouts.outcomes import outcome


def test_a_seed_fixes_a_readable_file():
    for seed in range(30):
        first, second = (read_tables(case(seed).data, "f") for _ in range(2))
        assert first == second


def test_the_verdict_sees_a_lost_row_a_lost_band_and_a_wrong_unit():
    made = case(3)
    right = [(low, "°") for low, _ in made.bounds]
    assert judge(made, right) == ""
    assert judge(made, [(1000 * u, "10⁻³ °") for u, _ in right]) == ""
    assert judge(made, [(0.98 * u, unit) for u, unit in right])
    assert judge(made, right[1:])
    assert judge(made, [(u, "%") for u, _ in right])


def test_no_layout_is_misread_and_most_need_no_question(tmp_path):
    cases = [case(seed) for seed in range(120)]
    outcomes = {each.name: outcome(each, tmp_path) for each in cases}
    assert {name: why for name, (how, why) in outcomes.items() if how == "misread"} == {}
    assert sum(how == "right" for how, _ in outcomes.values()) >= 0.85 * len(cases)
