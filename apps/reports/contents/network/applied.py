"""The corrections for an instrument's own effects, by its operator and by the pilot."""

from collections.abc import Sequence

from apps.metrology.network.corrections import who_applied
from apps.metrology.network.snapshot import NetworkSnapshot, Observation, PilotCorrection
from apps.reports.contents.design import Blocks
from apps.reports.contents.wording import capitalised, quantity, sentence
from apps.reports.document.blocks import paragraph
from apps.reports.document.table import Table, columns, row
from apps.reports.document.text import Text, see, text


def by_operators(observations: Sequence[Observation]) -> Blocks:
    names = list(dict.fromkeys(c.name for one in observations for c in one.corrections))
    if not names:
        return ()
    rows = []
    for one in observations:
        if stated := {c.name: (c.value, c.u) for c in one.corrections}:
            cells = (number for name in names for number in stated.get(name, (None, None)))
            rows.append(row(one.instrument, one.site, one.start.date().isoformat(), *cells))
    headings = columns("Instrument", "Site", "Date")
    for name in names:
        headings += columns(text("Δ*g*"), text("*u*"), group=capitalised(name))
    table = Table(
        anchor="table_applied-corrections",
        caption=text("Corrections that the operators had already applied, in µGal."),
        columns=headings,
        rows=tuple(rows),
        key_columns=3,
    )
    return (paragraph("These values include the corrections of {}.", see(table.anchor)), table)


def by_whom(snapshot: NetworkSnapshot) -> Blocks:
    if not (snapshot.corrections or any(one.corrections for one in snapshot.observations)):
        return ()
    who = who_applied(snapshot)
    overview = Table(
        anchor="table_who-applied",
        caption=text("Who applied which correction."),
        columns=columns("Instrument", *who.names),
        rows=tuple(row(name, *phrases) for name, phrases in who.rows.items()),
        note=text("Sites are named where a correction applies to only some of the results."),
    )
    if not snapshot.corrections:
        return paragraph("{} shows who applied which correction.", see(overview.anchor)), overview
    table = Table(
        anchor="table_pilot-corrections",
        caption=text("Corrections that the pilot applied, in µGal."),
        columns=columns("Instrument", "Sites", "Correction", text("Δ*g*"), text("*u*")),
        rows=tuple(
            row(one.instrument, one.site or "all", capitalised(one.name), one.value, one.u)
            for one in snapshot.corrections
        ),
        key_columns=3,
    )
    introduction = paragraph(
        "The pilot added the corrections of {}, for the reasons given with its decisions. {} "
        "shows who applied which correction.",
        *(see(table.anchor), see(overview.anchor)),
    )
    return introduction, table, overview


def decision(one: PilotCorrection) -> Text:
    return text(
        "The correction “{}”, {}{}, with a standard uncertainty of {}, is added to the results of "
        "{}{}. Reason: {}",
        *(one.name, "+" * (one.value > 0), quantity(one.value, "µGal"), quantity(one.u, "µGal")),
        *(one.instrument, f" on {one.site}" if one.site else "", sentence(one.reason)),
    )
