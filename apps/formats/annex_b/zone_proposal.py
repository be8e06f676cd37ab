"""Proposing the zone of Annex B's times, which the protocols want in UTC."""

import re
from collections.abc import Sequence

from apps.formats.annex_b.zones import TIME_KEYS, zone_in
from apps.formats.problems import quote
from apps.formats.proposals.draft import Draft
from apps.formats.units import squash

ZONE_IN_WORDS = re.compile(
    r"(?i:local time|^local$|(?:utc|gmt) ?[-+−] ?0?[1-9])"
    r"|\b(?:(?:[BCEHIJKMP]|A[ECW]|NZ|SA)[SD]T|[CEW]ES?T|MSK|MES?Z)\b"
)
_ONLY_OF_TIME = re.compile("(times?|date|and|start|end|begin|stop|from|to|range|24|[dhmsy])*")


def propose_zone(draft: Draft, notes: Sequence[Sequence[str]]) -> None:
    """Ask where a note names another, or where the heading is not understood and might."""
    headings = " ".join(line for at in draft.with_role(*TIME_KEYS) for line in draft.lines[at])
    about = [text for texts in notes for text in texts if re.search(r"(?i)\btimes?\b", text)]
    noted = next(filter(ZONE_IN_WORDS.search, about), "")
    for at in () if "zone" in draft.roles else draft.with_role("time", "start")[:1]:
        own = squash("".join(draft.lines[at]))
        if zone := zone_in(headings):
            draft.set(at, unit=zone)
        elif re.search(r"(?i)\b(utc?|gmt)\b", headings.replace("_", " ")):
            continue
        elif noted:
            draft.set(at, unit=zone_in(noted))
            draft.ask(at, f"the zone is taken from {quote(noted)}; confirm it, or give UTC")
        elif not _ONLY_OF_TIME.fullmatch(own[:60]) and not any("UTC" in text for text in about):
            draft.ask(at, "these times are taken to be in UTC; confirm that, or give their zone")
