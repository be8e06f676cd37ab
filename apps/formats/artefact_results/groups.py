"""Which fields belong together, where several values stand side by side."""

from collections.abc import Mapping

from apps.formats.mapped.roles import PAIR, REMARK, UNCERTAINTY_UNIT, VALUE_UNIT
from apps.formats.mapping import UNUSED, Use

VALUES = ("value", PAIR)

_NEVER_SHARED = ("U", VALUE_UNIT, UNCERTAINTY_UNIT)


def groups_of(fields: Mapping[int, Use]) -> dict[int, list[int]]:
    """By the position of each value, its fields.

    A field that names a series or a point goes with the values that do. Of the others, a single
    point, k, ν or date serves all the values, and the rest go with the value beside them.
    """
    values = [at for at in sorted(fields) if fields[at].role in VALUES]
    groups = {at: [at] for at in values}
    unnamed: dict[str, list[int]] = {}
    for at, use in sorted(fields.items()):
        if use.role in VALUES:
            continue
        if use.series or use.name:
            for value in values:
                own = fields[value]
                if use.series in ("", own.series) and use.name in ("", own.name):
                    groups[value].append(at)
        else:
            unnamed.setdefault(_family(use.role), []).append(at)
    for family, positions in unnamed.items() if values else ():
        shared = family in ("", "series") or (len(positions) == 1 and family not in _NEVER_SHARED)
        for at in positions:
            if shared:
                owners = [v for v in values if not _has_its_own(fields, groups[v], family)]
            elif positions[0] < values[0]:
                owners = [next((value for value in values if value > at), values[-1])]
            else:
                owners = [max(value for value in values if value < at)]
            for value in owners:
                groups[value].append(at)
    return {value: sorted(positions) for value, positions in groups.items()}


def _family(role: str) -> str:
    return "U" if role in ("u", "uncertainty") else "" if role in (REMARK, UNUSED) else role


def _has_its_own(fields: Mapping[int, Use], group: list[int], role: str) -> bool:
    return any(fields[at].role == role and (fields[at].series or fields[at].name) for at in group)
