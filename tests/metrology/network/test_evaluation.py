from dataclasses import replace

import pytest

from apps.metrology.errors import InputError
from apps.metrology.evaluation import evaluate
from apps.metrology.network.snapshot import Exclusion, Link, LinkingInstrument, Site
from tests.metrology.network.networks import START, D, network, observation, random_observations

ROWS = random_observations(3)


def link(*names, **fields):
    earlier = (
        LinkingInstrument(instrument=name, earlier_comparison="K1", d=D(index), U=D(4))
        for index, name in enumerate(names)
    )
    return Link(instruments=tuple(earlier), **fields)


def values(solution):
    return [each.value for each in solution.reference_values]


def test_an_excluded_observation_counts_as_absent_but_stays_listed():
    exclusion = Exclusion(instrument="I0", site="S1", start=ROWS[1].start, reason="Earthquake")
    result = evaluate(network(ROWS, exclusions=(exclusion,)))
    without = evaluate(network(ROWS[:1] + ROWS[2:]))
    assert result.reference_values == without.reference_values
    assert result.degrees_of_equivalence == without.degrees_of_equivalence
    dropped = result.observations[1]
    assert dropped.excluded == "Earthquake"
    assert dropped.residual == pytest.approx(
        dropped.g - values(result)[1] - result.degrees_of_equivalence[0].d
    )


def test_an_exclusion_that_matches_nothing_is_noted():
    result = evaluate(
        network(ROWS, exclusions=(Exclusion(instrument="I0", site="S3", reason="X"),))
    )
    assert any("I0 on site S3 matches no" in note for note in result.notes)


@pytest.mark.parametrize("linked", [None, link("I0", "I2", "I5")])
def test_leaving_one_out_predicts_the_exclusion(linked):
    result = evaluate(network(ROWS, link=linked))
    assert len(result.leave_one_out) == (3 if linked else 6)
    for row in result.leave_one_out:
        exclusion = Exclusion(instrument=row.participant, reason="Trial")
        again = evaluate(network(ROWS, link=linked, exclusions=(exclusion,)))
        own = again.degrees_of_equivalence[int(row.participant[1])]
        assert (own.in_reference, own.reason, own.weight) == (False, "Trial", 0)
        assert (row.d, row.U) == pytest.approx((own.d, own.U))
        assert values(again) == pytest.approx([value + row.shift for value in values(result)])


def test_the_pilot_study_takes_everyone_in():
    everyone = evaluate(network(ROWS))
    assert everyone.pilot_study is None
    for snapshot in (network(ROWS, not_nmi=["I1"]), network(ROWS, link=link("I0", "I2"))):
        result = evaluate(snapshot)
        assert values(result) != pytest.approx(values(everyone))
        assert result.pilot_study.degrees_of_equivalence == everyone.degrees_of_equivalence
    assert evaluate(network(ROWS, not_nmi=["I1"], kind="pilot-study")) == everyone


def test_an_agreed_converter_replaces_the_computed_one():
    computed = evaluate(network(ROWS, link=link("I0", "I2")), "unweighted")
    assert (computed.linking_converter.d, computed.linking_converter.u) == pytest.approx(
        (0.5, 2**0.5)
    )
    agreed = evaluate(
        network(ROWS, link=link("I0", "I2", agreed_d=D(3), agreed_u=D(1))), "unweighted"
    )
    assert agreed.linking_converter.agreed
    assert values(agreed) == pytest.approx([value - 2.5 for value in values(computed)])
    assert agreed.reference_values[0].u ** 2 == pytest.approx(
        computed.reference_values[0].u ** 2 - 1
    )
    assert agreed.pairwise == computed.pairwise


def test_a_blunder_is_suspect_without_its_size_in_what_a_notice_quotes():
    rows = random_observations(3, instruments=10)
    rows[4] = replace(rows[4], g=rows[4].g + 200)
    found = [each for each in evaluate(network(rows)).suspects if each.participant == "I1"]
    assert {each.institute for each in found} == {"Lab I1"}
    assert {"All results of I1", "I1 on site S2, 2024-05-02"} <= {each.where for each in found}


def test_suspects_are_beyond_U_or_three_standard_residuals_and_the_worst_come_first():
    # Each instrument has u² = 2 on P and on Q, with no shared part, so a residual has u² = 3/4.
    # E's residuals are ∓3/8 of its difference between the sites, and its d is 3/4 of its mean.
    def suspects(on_p, on_q):
        rows = [observation(name, site, 0, 2**0.5, r=9) for name in "ABC" for site in "PQ"]
        rows += [observation("E", site, g, 2**0.5, r=9) for site, g in (("P", on_p), ("Q", on_q))]
        return [(each.where, each.finding) for each in evaluate(network(rows)).suspects]

    assert suspects(-3.4, 3.4) == []
    assert sorted(finding for _, finding in suspects(-3.6, 3.6)) == [
        "The standardised residual is +3.1.",
        "The standardised residual is −3.1.",
    ]
    worst, *others = suspects(-8, -8)
    assert worst == ("All results of E", "Not equivalent: En is −3.46.")
    assert [finding for _, finding in others] == ["Not equivalent: En is +1.15."] * 3
    assert [where[0] for where, _ in suspects(-15, 15)][:3] in (["E", "E", name] for name in "ABC")


def test_linking_instruments_are_tested_against_their_earlier_equivalences():
    rows = [observation("A", "P", 0), observation("B", "P", 7)]
    result = evaluate(network(rows, link=link("A", "B")))
    # They differ by 7 now and by 1 then, with u = 2 for all four.
    assert result.reference_consistency.chi_squared == pytest.approx(36 / 16)
    assert [each.shift for each in result.leave_one_out] == pytest.approx([3, -3])
    assert values(result.pilot_study) == pytest.approx([3.5])


def test_an_agreed_converter_with_no_instruments_holds_for_the_usual_reference():
    rows = [observation("A", "P", 0), observation("B", "P", 7)]
    result = evaluate(network(rows, link=link(agreed_d=D(1), agreed_u=D(1))))
    (site,) = result.reference_values
    assert (site.value, site.u**2, result.leave_one_out) == (2.5, pytest.approx(3), ())


def test_an_exclusion_with_a_start_drops_only_that_night():
    rows = [observation("A", "P", 0), observation("A", "P", 9, night=1)]
    exclusion = Exclusion(instrument="A", site="P", start=rows[1].start, reason="Earthquake")
    result = evaluate(network(rows, exclusions=(exclusion,)))
    assert [each.excluded for each in result.observations] == ["", "Earthquake"]
    assert not any("matches no" in note for note in result.notes)


def test_an_excluded_observation_has_no_residual_without_its_site_or_its_instrument():
    rows = [observation(*names, 0) for names in ("AP", "AQ", "BP")]
    exclusions = tuple(Exclusion(instrument=i, site=site, reason="X") for i, site in ("AQ", "BP"))
    result = evaluate(network(rows, exclusions=exclusions))
    assert [each.residual for each in result.observations] == [0, None, None]


def test_a_site_nobody_occupied_has_no_value():
    snapshot = network(ROWS)
    result = evaluate(replace(snapshot, sites=(Site(name="Spare", b=D(-300)), *snapshot.sites)))
    assert [each.site for each in result.reference_values] == ["S0", "S1", "S2", "S3"]
    assert any("Site Spare" in note for note in result.notes)


@pytest.mark.parametrize(
    ("snapshot", "message"),
    [
        (
            network([observation(*names, 0) for names in ("AP", "BP", "BQ", "CR")]),
            "2 groups.*A, B on P, Q; C on R",
        ),
        (network([observation("A", "P", 0, u=0)]), "A on site P, 2024-05-01.*uncertainty is 0"),
        (network([observation("A", "P", "1e999")]), "A on site P.*too large"),
        (network([observation("A", "P", 0)], sites=()), "A on site P.*no site “P”"),
        (network([ROWS[0], ROWS[0]]), "I0 on site S0.*listed 2 times"),
        (network([observation("A", "P", 0, 2e-8), observation("B", "P", 0)]), "all are in µGal"),
        (network([]), "no results to evaluate"),
        (network(ROWS, correlation=D(1)), "correlation"),
        (network(ROWS, reference_height_m=D(125)), "is 125, which is impossible"),
        (network(ROWS, reference_height_m=D("NaN")), "is NaN, which is impossible"),
        (network([observation("A", "P", 0, r=-1)]), "reproducibility is -1, but cannot be"),
        (
            network(ROWS, exclusions=(Exclusion(instrument="I0", start=START, reason="Y"),)),
            "needs the observation's site too",
        ),
        (network(ROWS, link=link()), "needs 2 or more linking instruments, and has 0"),
        (network(ROWS, link=link("I0", agreed_d=D(1), agreed_u=D(1))), "needs 2 or more"),
        (network(ROWS[:3], not_nmi=["I0"]), "No instrument is left"),
        (network(ROWS, exclusions=(Exclusion(instrument="I0", reason=" "),)), "reason is needed"),
        (network(ROWS, exclusions=(Exclusion(instrument="X", reason="Y"),)), "no instrument “X”"),
        (network(ROWS, link=link("I0")), "needs 2 or more linking instruments, and has 1"),
        (network(ROWS, link=link("I0", "I1", agreed_d=D(1))), "both d and its uncertainty"),
        (
            network(
                ROWS, link=link("I0", "I1"), exclusions=(Exclusion(instrument="I1", reason="Y"),)
            ),
            "has 1. Excluded or not evaluated: I1",
        ),
    ],
)
def test_bad_input_is_named(snapshot, message):
    with pytest.raises(InputError, match=message):
        evaluate(snapshot)
