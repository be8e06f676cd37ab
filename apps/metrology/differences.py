"""What differs between two snapshots, in lines that a person can read."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import fields, is_dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any, NamedTuple

from apps.metrology.snapshot import Snapshot

# A group with more additions or removals than this gets one line for them.
_MOST_LISTED = 5
_LONGEST_TEXT = 200
_NAMES = {
    "nmi_or_di": "NMI or DI",
    "rmo": "RMO",
    "vgg": "VGG",
    "dof": "degrees of freedom",
    "height_m": "height / m",
    "reference_height_m": "reference height / m",
    "altitude_m": "altitude / m",
    "annex_a": "Annex A",
    "budget_nmi_or_di_only": "budgets of NMIs and DIs only",
    "annex_a_nmi_or_di_only": "Annex A of NMIs and DIs only",
    "non_nmi_reason": "reason for linking through other institutes",
    "max_ties": "ties reported",
}


class Fact(NamedTuple):
    """One thing that a snapshot states. `group` and `item` identify it in another snapshot."""

    group: str
    item: str
    content: Any


def attributes(source: Any, *names: str, but: Iterable[str] = ()) -> dict[str, Any]:
    """The named fields of a value object, or else all `but` those that identify it."""
    names = names or tuple(field.name for field in fields(source) if field.name not in but)
    return {name: getattr(source, name) for name in names}


def shared_facts(snapshot: Snapshot) -> Iterator[Fact]:
    listed = ("participants", "budgets", "deadlines", "notes", "required_influences")
    settings = (field.name for field in fields(Snapshot) if field.name not in listed)
    yield Fact("Settings", "", attributes(snapshot, *settings))
    for influence in snapshot.required_influences:
        yield Fact("Required influences", influence, {})
    for participant in snapshot.participants:
        yield Fact("Participants", participant.name, attributes(participant, but=["name"]))
    for submitted in snapshot.budgets:
        group = f"Budgets of {submitted.owner}"
        for budget in submitted.budgets:
            yield Fact(group, budget.name, attributes(budget, but=["name"]))
        if submitted.accepted_as_document:
            yield Fact(group, "accepted as a document", {"reason": submitted.accepted_as_document})
        for quantity, row in submitted.answers.items():
            yield Fact(group, f"answer to “{quantity}”", {"row": row})
    yield Fact("Deadlines", "", snapshot.deadlines)
    for note in snapshot.notes:
        yield Fact("Notes", f"“{note}”", {})


def compare(before: Iterable[Fact], after: Iterable[Fact]) -> Iterator[str]:
    old, new = _index(before), _index(after)
    for group in old | new:
        was, now = old.get(group, {}), new.get(group, {})
        yield from _listed(group, "removed", {key: was[key] for key in was if key not in now})
        yield from _listed(group, "added", {key: now[key] for key in now if key not in was})
        for key in was:
            if key in now and (changes := list(_changes(was[key], now[key]))):
                yield f"{_heading(group, key[0])}: {'; '.join(changes)}."


def _index(facts: Iterable[Fact]) -> dict[str, dict[tuple[str, int], Any]]:
    """Facts of the same name are told apart by their order."""
    groups: dict[str, dict[tuple[str, int], Any]] = defaultdict(dict)
    for fact in facts:
        repeat = 0
        while (fact.item, repeat) in groups[fact.group]:
            repeat += 1
        groups[fact.group][fact.item, repeat] = fact.content
    return groups


def _heading(group: str, item: str) -> str:
    return f"{group}, {item}" if item else group


def _listed(group: str, verb: str, items: dict[tuple[str, int], Any]) -> Iterator[str]:
    if len(items) > _MOST_LISTED:
        yield f"{group}: {len(items)} {verb}."
        return
    for (item, _), content in items.items():
        details = "; ".join(
            f"{_name(name)} {text}"
            for name, value in content.items()
            if value not in (None, "") and (text := _text(value))
        )
        yield f"{_heading(group, item)}: {verb}{f' ({details})' if details else ''}."


def _changes(was: dict[str, Any], now: dict[str, Any]) -> Iterator[str]:
    for name in was | now:
        old, new = was.get(name), now.get(name)
        if old == new:
            continue
        if isinstance(old, dict) and isinstance(new, dict):
            yield from _changes(old, new)
        elif _text(old) and _text(new):
            yield f"{_name(name)} {_text(old)} → {_text(new)}"
        else:
            yield f"{_name(name)} changed"


def _name(name: str) -> str:
    return _NAMES.get(name, name if name in ("u_a", "u_b", "cov_ab") else name.replace("_", " "))


def _text(value: Any) -> str:
    """Empty for what is too long to quote."""
    if value is None or value == "":
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M}"
    if isinstance(value, str):
        return f"“{value}”" if len(value) <= _LONGEST_TEXT else ""
    return "" if isinstance(value, tuple | dict) or is_dataclass(value) else str(value)
