"""A real comparison with simulated drift, monitoring and correlations added."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import combinations

import numpy as np

from apps.metrology.artefact.snapshot import ArtefactSnapshot, Correlation, Drift, MonitoringResult

_START, _DAYS_A_VISIT = date(2024, 1, 1), 40


def drifting_and_correlated(snapshot: ArtefactSnapshot) -> ArtefactSnapshot:
    """Every pair has r = 0.3, and the pilot monitors every point before and after each visit."""
    random = np.random.default_rng(1)
    names = [participant.name for participant in snapshot.participants]
    typical = {(each.series, each.point): each.value for each in snapshot.results}
    days = {name: _DAYS_A_VISIT * place + _DAYS_A_VISIT // 2 for place, name in enumerate(names)}

    def drifted(value: Decimal, day: int, noise: float = 0.0) -> Decimal:
        return value + Decimal(f"{day / 1000 + noise:.4f}")

    return replace(
        snapshot,
        drift=Drift(model="linear"),
        results=tuple(
            replace(
                each,
                value=drifted(each.value, days[each.participant]),
                measured_on=_START + timedelta(days[each.participant]),
            )
            for each in snapshot.results
        ),
        monitoring=tuple(
            MonitoringResult(
                series=series,
                point=point,
                measured_on=_START + timedelta(day),
                value=drifted(value, day, random.normal(0, 0.02)),
                u=Decimal("0.02"),
            )
            for (series, point), value in typical.items()
            for day in range(0, _DAYS_A_VISIT * len(names) + 1, _DAYS_A_VISIT)
        ),
        correlations=tuple(
            Correlation(first=first, second=second, r=Decimal("0.3"))
            for first, second in combinations(names, 2)
        ),
    )
