from datetime import UTC, datetime, timedelta

from apps.evaluations.display.variation import thinned
from apps.metrology.network.snapshot import GravityVariation

START = datetime(2026, 1, 1, tzinfo=UTC)


def variation(samples):
    times = tuple(START + timedelta(minutes=minute) for minute in samples)
    return GravityVariation(times=times, residuals=tuple(samples.values()))


def test_sixty_days_are_thinned_but_keep_a_spike_and_a_gap():
    samples = {m: m % 7 / 10 for m in range(86_400) if not 40_000 < m < 41_000} | {12_345: 9.0}
    kept = [value for _, value in thinned(variation(samples))]
    assert len(kept) <= 2003
    assert (kept.count(9.0), kept.count(None)) == (1, 1)


def test_a_short_series_is_kept_whole():
    for samples in ({0: 1.0}, {0: 1.0, 60: 2.0, 120: 1.5}):
        assert [value for _, value in thinned(variation(samples))] == list(samples.values())
