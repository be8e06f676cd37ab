from dataclasses import replace
from datetime import timedelta

import pytest

from apps.metrology.errors import InputError
from apps.metrology.evaluation import evaluate
from apps.metrology.network.snapshot import GravityVariation, MonitoredSeries
from apps.metrology.network.variation import Monitoring
from tests.metrology.network.networks import START, D, network, observation

ROWS = [observation("A", "P", 100), observation("B", "P", 100, night=1)]


def at(hours):
    return START + timedelta(hours=hours)


def series(hours, value, name="SG2"):
    return MonitoredSeries(
        name=name, times=tuple(map(at, hours)), values=tuple(map(float, map(value, hours)))
    )


def variation(hours, value=lambda hour: hour / 10, **fields):
    first = series(hours, value)
    return GravityVariation(times=first.times, residuals=first.values, **fields)


def corrected(monitored, rows=ROWS):
    result = evaluate(network(rows, gravity_variation=monitored))
    return [each.g - 100 for each in result.observations], result


PERIOD = {"reference_from": at(0), "reference_to": at(36)}


def test_with_a_reference_period_the_length_of_the_record_does_not_matter():
    for hours in (range(37), range(-500, 40), range(900)):
        changes, result = corrected(variation(hours, **PERIOD))
        assert changes == pytest.approx([1.8 - 0.6, 1.8 - 3.0])
        assert result.warnings == ()


def test_without_one_the_whole_record_counts_and_the_shift_is_told():
    changes, result = corrected(variation(range(75)))
    assert changes == pytest.approx([3.7 - 0.6, 3.7 - 3.0])
    (warning,) = result.warnings
    assert "No reference period is set" in warning
    assert "1.9 µGal higher" in warning
    assert corrected(variation(range(37)))[1].warnings == ()
    assert "0.2 µGal lower" in corrected(variation(range(-4, 37)))[1].warnings[0]


def test_a_period_with_one_end_runs_to_the_end_of_the_longest_record():
    others = (series(range(-10, 50), float),)
    assert variation(range(37), others=others).reference_period == (at(-10), at(49))
    for end in ({"reference_from": at(-20)}, {"reference_to": at(56)}):
        assert corrected(variation(range(-20, 57), lambda hour: hour**2, **end))[1].warnings == ()


def test_a_single_time_is_interpolated_between_samples_up_to_six_hours_apart():
    rows = [replace(ROWS[0], start=at(2), end=at(2))]
    assert corrected(variation([0, 6], float), rows)[0] == pytest.approx([3 - 2])


def test_many_thinly_covered_occupations_are_all_named_in_one_warning():
    rows = [observation(f"I{night}", "P", 100, night=night) for night in range(6)]
    (warning,) = corrected(variation(range(6, 144, 24), lambda hour: 0), rows)[1].warnings
    assert "under half of 6 occupations: I0 on site P" in warning


def test_each_gravimeter_is_taken_about_its_own_mean_and_then_averaged():
    other = series(range(-9, 99), lambda hour: 5000 + hour * 0.3)
    monitored = variation(range(37), others=(other,), **PERIOD)
    assert corrected(monitored)[0] == pytest.approx([2.4, -2.4])
    assert Monitoring(monitored).centred()[0].values[0] == pytest.approx(-1.8)
    (difference,) = Monitoring(monitored).differences(1000)
    assert difference.name == "SG2 − Gravimeter 1"
    assert difference.values == pytest.approx([0.2 * (hour - 18) for hour in range(37)])


def test_one_gravimeter_bridges_the_gap_of_another():
    other = series(range(13, 37), lambda hour: -700)
    changes, result = corrected(variation(range(37), others=(other,), **PERIOD))
    assert changes == pytest.approx([1.2, -0.6])
    assert [each.steps[-1].description.split("(")[1] for each in result.observations] == [
        "Gravimeter 1)",
        "Gravimeter 1, SG2)",
    ]


@pytest.mark.parametrize(
    ("hours", "said"),
    [
        ([6, *range(13, 37)], "1 sample, covering 8 %"),
        ([*range(6), *range(13, 37)], "6 samples, covering 45 %"),
        ([*range(7), *range(13, 37)], ""),
        (range(0, 37, 3), ""),
        ([6, 30], "1 sample, covering 25 %"),
        ([0, 1, *range(11, 37)], "4 samples, covering 25 %"),
    ],
)
def test_an_occupation_covered_for_under_half_its_time_is_warned_of(hours, said):
    result = corrected(variation(hours, lambda hour: 0))[1]
    of_a = [each for each in result.warnings if each.startswith("A on site P")]
    assert [each.split("has only ")[1] for each in of_a] == ([f"{said}."] if said else [])
    assert result.notes[: len(result.warnings)] == result.warnings


def test_a_thinly_covered_reference_period_is_warned_of():
    result = corrected(variation(range(37), reference_from=at(0), reference_to=at(200)))[1]
    assert "covering 18 %" in result.warnings[0]


def test_a_single_mean_time_takes_the_variation_then_or_over_the_stated_duration():
    rows = [replace(ROWS[0], start=at(6.25), end=at(6.25)), ROWS[1]]
    monitored = variation(range(37), lambda hour: hour**2, **PERIOD)
    mean = sum(hour**2 for hour in range(37)) / 37
    assert corrected(monitored, rows)[0][0] == pytest.approx(mean - (36 + 13 / 4))
    over = replace(monitored, mean_time_hours=D(4))
    assert corrected(over, rows)[0][0] == pytest.approx(mean - (25 + 36 + 49 + 64) / 4)
    assert corrected(over, rows)[0][1] == corrected(monitored, rows)[0][1]
    with pytest.raises(InputError, match=r"A on site P.*nor two around it"):
        corrected(variation([0, *range(7, 37)]), rows)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"reference_from": at(5), "reference_to": at(5)}, "must end after it starts"),
        ({"reference_from": at(50)}, "no sample lies in the reference period"),
        ({"others": (series([99], float),), **PERIOD}, "SG2: no sample lies"),
        ({"others": (series([1], float),), "name": "SG2"}, "listed 2 times"),
        ({"mean_time_hours": D(-1)}, "from 0 to 168"),
        ({"others": (series([], float),)}, "SG2: there must be samples"),
        ({"others": (replace(series([1, 2], float), values=(1.0,)),)}, "one time and one value"),
        ({"others": (series([1, 2], {1: 0, 2: "nan"}.get),)}, "SG2: a sample is not a number"),
        ({"pressure": series([2, 1], float)}, "Air pressure: .* out of time order"),
    ],
)
def test_impossible_settings_are_refused(fields, message):
    with pytest.raises(InputError, match=message):
        corrected(variation(range(37), **fields))


def test_so_is_a_gravimeter_that_ran_for_little_of_the_whole_record():
    result = corrected(variation(range(37), others=(series(range(13), float),)))[1]
    assert "has only 13 samples of SG2, covering 34 %" in result.warnings[0]
