"""Who applied which correction: the operator before submitting, or the pilot afterwards."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from apps.metrology.network.snapshot import NetworkSnapshot, Observation

# The protocols ask every operator about these.
USUAL = ("Self-attraction", "Diffraction")
_SPELLINGS = dict(zip(USUAL, ("selfattraction|sac?", "diffraction|dc"), strict=True))


def correction_key(name: str) -> str:
    """Equal for two names of the same correction."""
    key = re.sub(r"\b(correction|effect)s?\b|[\W_]", "", name.casefold()) or name
    return next((usual for usual, spelt in _SPELLINGS.items() if re.fullmatch(spelt, key)), key)


def operator_applied(observation: Observation, name: str) -> bool:
    """A stated correction of zero has changed nothing, and does not count."""
    key = correction_key(name)
    return any(each.value and correction_key(each.name) == key for each in observation.corrections)


@dataclass(frozen=True)
class WhoApplied:
    """For each instrument with results, one phrase under each correction's name."""

    names: tuple[str, ...]
    rows: dict[str, tuple[str, ...]]


def who_applied(snapshot: NetworkSnapshot) -> WhoApplied:
    stated = [each.name for one in snapshot.observations for each in one.corrections]
    names: dict[str, str] = {}
    for name in (*USUAL, *stated, *(each.name for each in snapshot.corrections)):
        names.setdefault(correction_key(name), name[:1].upper() + name[1:])
    rows = {}
    for instrument in snapshot.instruments:
        if own := [each for each in snapshot.observations if each.instrument == instrument.name]:
            rows[instrument.name] = tuple(_who(snapshot, own, name) for name in names.values())
    return WhoApplied(tuple(names.values()), rows)


def _who(snapshot: NetworkSnapshot, own: Sequence[Observation], name: str) -> str:
    key = correction_key(name)
    pilots = [each for each in snapshot.corrections if correction_key(each.name) == key]
    phrases = []
    for who, corrected in (
        ("operator", [one for one in own if operator_applied(one, name)]),
        ("pilot", [one for one in own if any(each.applies_to(one) for each in pilots)]),
    ):
        if corrected:
            sites = ", ".join(dict.fromkeys(one.site for one in corrected))
            phrases.append(who if len(corrected) == len(own) else f"{who} ({sites})")
    if phrases:
        return " and ".join(phrases)
    is_zero = any(correction_key(each.name) == key for one in own for each in one.corrections)
    return "stated as 0" if is_zero else "not stated"
