"""The laboratories that the pilot may ask to check their results."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from apps.metrology.artefact.points import Point
from apps.metrology.artefact.result import DriftFinding, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.result import Suspect
from apps.metrology.rounding import format_signed


def suspects(
    snapshot: ArtefactSnapshot, points: Sequence[PointResult], drifts: Sequence[DriftFinding] = ()
) -> Iterator[Suspect]:
    """One for each laboratory and series with results that are not equivalent, the worst first."""
    cautions = {
        each.series: f"Uncorrected drift of {each.series} may explain this; correct it before "
        "asking the laboratory."
        for each in drifts
        if each.significant and not each.corrected
    }
    found: dict[tuple[str, str], dict[Point, float]] = defaultdict(dict)
    for point in points:
        for result in point.degrees_of_equivalence:
            if not result.equivalent and result.En is not None:
                found[result.participant, point.series][point.point] = result.En
    worst = {key: max(scores, key=lambda at: abs(scores[at])) for key, scores in found.items()}
    for key in sorted(found, key=lambda key: -abs(found[key][worst[key]])):
        (participant, series), scores = key, found[key]
        score, place = format_signed(scores[worst[key]], 2), snapshot.place(series, worst[key])
        count = "1 point" if len(scores) == 1 else f"{len(scores)} points"
        finding = f"Not equivalent at {count}; En reaches {score} in {place}."
        if worst[key] is None:
            finding = f"Not equivalent; En is {score} in {place}."
        caution = cautions.get(series, "")
        yield Suspect(
            participant=participant,
            institute=participant,
            where=snapshot.place(series, *scores),
            finding=f"{caution} {finding}".strip(),
            caution=caution,
        )
