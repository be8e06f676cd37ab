"""Writing Annex B so that it reads back with the same digits."""

from collections.abc import Sequence

from apps.formats.annex_b.columns import HEADINGS
from apps.formats.annex_b.occupation import write_occupation
from apps.formats.annex_b.slips import with_all_digits
from apps.formats.tables import write_csv
from apps.formats.tables.delimited import Value
from apps.formats.units import shift
from apps.metrology.network.snapshot import Observation

_ONE_CORRECTION_A_ROW = (
    *(HEADINGS[key] for key in ("date", "time", "instrument", "site")),
    *("Correction", "Value /µGal", "Uncertainty /µGal"),
)


def annex_b_rows(observations: Sequence[Observation]) -> list[dict[str, str]]:
    """The text of each cell by field, under `HEADINGS`: the initial values of a form."""
    rows = (_fields(observation, in_cm=True) for observation in observations)
    return [
        {
            key: value if isinstance(value, str) else "" if value is None else f"{value:f}"
            for key, value in row.items()
        }
        for row in rows
    ]


def write_annex_b(observations: Sequence[Observation]) -> bytes:
    corrections = corrections_table(observations)
    return write_csv(
        [*results_table(observations), *([[], *corrections] if corrections[1:] else [])]
    )


def results_table(observations: Sequence[Observation]) -> list[list[Value]]:
    # 1.3 m written as 130 cm would come back as 1.30 m.
    in_cm = all(int(each.height_m.as_tuple().exponent) <= -2 for each in observations)
    headings = HEADINGS if in_cm else HEADINGS | {"height_m": "Measurement height / m"}
    rows = (list(_fields(observation, in_cm).values()) for observation in observations)
    return [list(headings.values()), *rows]


def corrections_table(observations: Sequence[Observation]) -> list[list[Value]]:
    rows: list[list[Value]] = [list(_ONE_CORRECTION_A_ROW)]
    for each in observations:
        place = [*write_occupation(each.start, each.end), each.instrument, each.site]
        rows += [[*place, applied.name, applied.value, applied.u] for applied in each.corrections]
    return rows


def _fields(observation: Observation, in_cm: bool) -> dict[str, Value]:
    days, times = write_occupation(observation.start, observation.end)
    special: dict[str, Value] = {
        "date": days,
        "time": times,
        "g": with_all_digits(observation.g),
        "height_m": shift(observation.height_m, 2 if in_cm else 0),
    }
    return {key: special[key] if key in special else getattr(observation, key) for key in HEADINGS}
