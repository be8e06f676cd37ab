"""Who applied which correction in a network."""

from apps.evaluations.display.addresses import Addresses
from apps.evaluations.display.network import UNIT
from apps.evaluations.display.tables import Column, Row, Table, quantity
from apps.metrology.network.corrections import who_applied
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.metrology.rounding import format_number


def overview(snapshot: NetworkSnapshot, to: Addresses) -> Table:
    who = who_applied(snapshot)
    rows = [
        Row([name, *phrases], actions=to.decide("Add a correction", "correct", participant=name))
        for name, phrases in who.rows.items()
    ]
    return Table("Who applied which", [Column(each) for each in ("Instrument", *who.names)], rows)


def figures(snapshot: NetworkSnapshot) -> Table:
    """An operator's correction has one row for all the sites on which it is the same."""
    stated: dict[tuple[str, ...], list[str]] = {}
    for one in snapshot.observations:
        for each in one.corrections:
            u = "" if each.u is None else format_number(each.u)
            key = (one.instrument, each.name, "operator", format_number(each.value), u)
            stated.setdefault(key, []).append(one.site)
    lines = [
        (c.instrument, c.site or "all", c.name, "pilot", *map(format_number, (c.value, c.u)))
        for c in snapshot.corrections
    ]
    lines += [(key[0], ", ".join(sites), *key[1:]) for key, sites in stated.items()]
    columns = [Column(each) for each in ("Instrument", "Sites", "Correction", "Applied by")]
    columns += [quantity("Δ[g]", UNIT), quantity("[u]", UNIT)]
    return Table("Corrections", columns, [Row(list(line)) for line in lines])
