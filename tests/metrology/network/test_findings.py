from dataclasses import replace

import pytest

from apps.metrology.errors import InputError
from apps.metrology.evaluation import evaluate
from apps.metrology.network import findings
from apps.metrology.network.snapshot import Exclusion, Instrument, Link, LinkingInstrument, Site
from tests.metrology.network.networks import D, network, observation, random_observations

LINK = Link(
    instruments=tuple(
        LinkingInstrument(instrument=name, earlier_comparison="K", d=D(1), U=D(4))
        for name in ("I0", "I1", "I2")
    )
)


def linked(**fields):
    return network(random_observations(1), **{"not_nmi": ["I0", "I1"], "link": LINK} | fields)


def test_other_institutes_carry_a_key_comparisons_link_only_with_a_reason():
    with pytest.raises(InputError, match=r"would rest on I0, I1\."):
        evaluate(linked())
    reasoned = linked(link=replace(LINK, non_nmi_reason="Agreed by the committee."))
    result = evaluate(reasoned)
    assert result.warnings == findings.warnings(reasoned)
    assert "I0, I1, not of NMIs or DIs. The pilot's reason: Agreed by" in result.warnings[0]
    additional = evaluate(linked(kind="additional"))
    assert additional.reference_values == result.reference_values
    assert additional.warnings[0].endswith("rests on I0, I1, not of NMIs or DIs.")
    assert evaluate(linked(kind="pilot-study")).warnings == ()


def test_an_excluded_observation_is_not_warned_of_and_its_instrument_still_links():
    rows = random_observations(1)
    rows[0] = replace(rows[0], height_m=D(1.3))
    snapshot = network(rows, link=LINK)
    first, *others = snapshot.instruments
    snapshot = replace(snapshot, instruments=(replace(first, reference_height_m=D(1)), *others))
    assert len(findings.warnings(snapshot)) == 1
    exclusion = Exclusion(instrument="I0", site="S0", reason="R")
    assert findings.warnings(replace(snapshot, exclusions=(exclusion,))) == ()


def test_an_excluded_instrument_carries_nothing_and_needs_no_reason():
    snapshot = linked(not_nmi=["I0"], exclusions=(Exclusion(instrument="I0", reason="R"),))
    (warning,) = evaluate(snapshot).warnings
    assert warning.startswith("I0 does not carry the link")


@pytest.mark.parametrize(
    ("name", "model", "own", "height", "vgg", "said"),
    [
        ("A", "FG5", None, 1.3, -300, "an FG5 measures at about 1.21 m"),
        ("FG5X#216", "", None, 1.3, None, "an FG5X measures at about 1.27 m"),
        ("A", "Micro-g FG5-X", None, 1.21, -300, "an FG5X"),
        ("A10-019", "", None, 1, -300, "an A10"),
        ("A", "FG5", 1.21, 1.3, None, "Annex B gives no gradient"),
        ("A", "FG5", 1.21, 1.3, -300, ""),
        ("FG5-242", "", None, 1.212, -300, ""),
        ("A", "FG5-L", None, 0.8, -300, ""),
        ("A", "IMGC-02", None, 0.48, None, ""),
    ],
)
def test_a_transfer_that_cannot_be_undone_is_warned_of(name, model, own, height, vgg, said):
    instrument = Instrument(name=name, institute=f"Lab {name}", model=model)
    snapshot = network(
        [observation(name, "P", 0, height=height, vgg=vgg)],
        instruments=(replace(instrument, reference_height_m=D(own)),),
    )
    result = evaluate(snapshot)
    assert [said in each for each in result.warnings] == [True] * bool(said)
    assert any("is kept" in each for each in result.notes) == (own is None and vgg is not None)


@pytest.mark.parametrize(
    ("u_a", "u_b", "cov_ab", "rounding", "warned"),
    [
        ("1.1", "1.4", "-1.8", False, ["more than rounding explains"]),
        ("1.4", "1.9", "-2.7", True, []),
        ("1.40", "1.90", "-2.70", False, ["more than rounding explains"]),
        ("1.4", "1.9", "2.7", True, ["may have lost its sign"]),
        ("1.4", "1.9", "-2.6", False, []),
        ("1.4", "1.9", "-2.66", False, []),
        ("1.4", "1.9", "-2.83", True, []),  # 1.45·1.95 = 2.8275
        ("1.4", "1.9", "-2.84", False, ["more than rounding explains"]),
        ("1.4", "1.9", "0.5", False, ["may have lost its sign"]),
        ("1.4", None, "-0.1", False, ["more than rounding explains"]),
        (None, "1.9", "-0.1", False, ["more than rounding explains"]),
    ],
)
def test_rounding_is_blamed_only_where_it_explains(u_a, u_b, cov_ab, rounding, warned):
    site = Site(name="P", a=D(4), b=D(-300), u_a=D(u_a), u_b=D(u_b), cov_ab=D(cov_ab))
    result = evaluate(network([observation("A", "P", 0)], sites=(site,)))
    assert any("which rounding explains" in each for each in result.notes) == rounding
    assert all(words in each for words, each in zip(warned, result.warnings, strict=True))
