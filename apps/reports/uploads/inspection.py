"""What an uploaded document holds, for whoever is about to publish it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from apps.formats.problems import quote
from apps.reports.contents.wording import counted, listed
from apps.reports.document.redaction import addresses_in, redact

_MOST_ADDRESSES = 5


@dataclass(frozen=True, kw_only=True)
class Inspection:
    # The bytes to publish.
    content: bytes
    # A paragraph or a table's row on each line.
    text: str
    # Sentences on what its readers would get besides the words that they expect.
    disclosures: tuple[str, ...]
    pages: int = 0


def disclosures(text: str, properties: Mapping[str, str], **extras: int) -> Iterator[str]:
    """`extras` counts things by their name in the singular, with _ for a space."""
    if found := [counted(n, name.replace("_", " ")) for name, n in extras.items() if n]:
        yield f"It holds {listed(found)}."
    if addresses := addresses_in(" ".join((text, *properties.values()))):
        more = len(addresses) - _MOST_ADDRESSES
        shown = [*map(quote, addresses[:_MOST_ADDRESSES]), *[f"{more} more"] * (more > 0)]
        yield f"It holds e-mail addresses, which KeyComp cannot take out: {listed(shown)}."
    if named := [f"{name} {quote(redact(value))}" for name, value in properties.items() if value]:
        yield f"Its properties give {listed(named)}."
