"""The participating institutes, with those of the pilot study apart."""

from collections.abc import Mapping, Sequence

from apps.formats.annex_a import Field
from apps.metrology.snapshot import Participant, Snapshot
from apps.reports.contents.design import Blocks
from apps.reports.contents.wording import guests, kind_of
from apps.reports.document.anchors import anchor
from apps.reports.document.blocks import paragraph
from apps.reports.document.report import Section
from apps.reports.document.table import Table, columns, row, without_empty_columns
from apps.reports.document.text import see, text


def institute_tables(snapshot: Snapshot, instruments: Mapping[str, str]) -> Blocks:
    """`instruments` gives the text of that column, by institute."""

    def table(key: str, caption: str, members: list[Participant]) -> Table:
        rows = tuple(
            row(
                one.name + (" (pilot)" if one.name == snapshot.pilot else ""),
                *(one.full_name, one.country, one.rmo, instruments.get(one.name, "")),
            )
            for one in members
        )
        headings = columns("Institute", "Full name", "Country", "Region", "Instruments")
        return without_empty_columns(
            Table(anchor=anchor("table", key), caption=text(caption), columns=headings, rows=rows)
        )

    if not snapshot.participants:
        return (paragraph("No institute has joined yet."),)
    outside = guests(snapshot)
    members = [one for one in snapshot.participants if one.name not in outside]
    others = [one for one in snapshot.participants if one.name in outside]
    main = table("participants", f"Participants in the {kind_of(snapshot)}.", members)
    apart = table("participants-pilot-study", "Participants in the pilot study.", others)
    if not others or not members:
        only = main if members else apart
        return paragraph("{} lists the participants.", see(only.anchor)), only
    introduction = paragraph(
        "{} lists the national metrology institutes (NMIs) and designated institutes (DIs). The "
        "institutes of {} take part as a pilot study: they have no weight in the reference, and "
        "their results do not go to the key comparison database (KCDB).",
        see(main.anchor),
        see(apart.anchor),
    )
    return introduction, main, apart


def equipment_annex(
    title: str, fields: Sequence[Field], described: Mapping[str, Mapping[str, str]]
) -> Section:
    """What each participant wrote in Annex A of the protocol."""
    labels = {field.key: field.label for field in fields}
    tables = tuple(
        Table(
            anchor=anchor("table", "equipment", name),
            caption=text("{}, as described by the participant.", name),
            columns=columns("Item", "Description"),
            rows=tuple(row(labels.get(key, key), said) for key, said in answers.items() if said),
        )
        for name, answers in described.items()
        if any(answers.values())
    )
    return Section("equipment", title, tables, kind="annex")
