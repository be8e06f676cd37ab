"""A network's inputs as named facts, so that two snapshots can be compared."""

from collections.abc import Iterator

from apps.metrology.differences import Fact, attributes
from apps.metrology.network.snapshot import NetworkSnapshot


def facts(snapshot: NetworkSnapshot) -> Iterator[Fact]:
    yield Fact("Settings", "", attributes(snapshot, "reference_height_m", "correlation"))
    yield Fact("Station", "", attributes(snapshot.station))
    for site in snapshot.sites:
        yield Fact("Sites", site.name, attributes(site, but=["name"]))
    for instrument in snapshot.instruments:
        yield Fact("Instruments", instrument.name, attributes(instrument, but=["name"]))
    for observation in sorted(snapshot.observations, key=lambda each: each.start):
        content = attributes(observation, but=["instrument", "site"])
        yield Fact(f"Results of {observation.instrument}", f"site {observation.site}", content)
    for slot in snapshot.schedule:
        yield Fact("Timetable", f"{slot.instrument} on site {slot.site}", {"night": slot.night})
    if variation := snapshot.gravity_variation:
        count = {"samples": len(variation.times)}
        yield Fact("Gravity variation", "", count | attributes(variation, but=["others"]))
        for other in variation.others:
            count = {"samples": len(other.times)}
            yield Fact("Gravity variation", other.name, count | attributes(other, but=["name"]))
    if link := snapshot.link:
        yield Fact("Link", "", attributes(link, but=["instruments"]))
        for linking in link.instruments:
            yield Fact("Link", linking.instrument, attributes(linking, but=["instrument"]))
    for exclusion in snapshot.exclusions:
        where = f"on site {exclusion.site}" if exclusion.site else "from the reference"
        content = attributes(exclusion, "start", "reason")
        yield Fact(f"Exclusion of {exclusion.instrument} {where}", "", content)
    for floor in snapshot.floors:
        whose = floor.instrument or "all instruments"
        yield Fact(f"Uncertainty floor of {whose}", "", attributes(floor, "u", "reason"))
    for each in snapshot.corrections:
        item = f"{each.name} on site {each.site}" if each.site else each.name
        content = attributes(each, "value", "u", "reason")
        yield Fact(f"Pilot's corrections of {each.instrument}", item, content)
