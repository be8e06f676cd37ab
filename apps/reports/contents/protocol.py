"""The technical protocol. It reads the set-up alone, so it can never show a result."""

from dataclasses import replace

from apps.metrology.evaluation import DESIGNS
from apps.metrology.snapshot import Snapshot
from apps.reports.contents import frame
from apps.reports.contents.deadlines import deadlines
from apps.reports.contents.design import Blocks
from apps.reports.contents.designs import CONTENTS
from apps.reports.contents.edition import Edition
from apps.reports.contents.prose import protocol_sections
from apps.reports.contents.wording import method_label
from apps.reports.document.blocks import paragraph
from apps.reports.document.report import Report
from apps.reports.document.table import Table, columns, row
from apps.reports.document.text import text


def build_protocol(snapshot: Snapshot, edition: Edition) -> Report:
    """`edition` has the stage "protocol", and its prose has the keys of `protocol_sections`."""
    contents = CONTENTS[snapshot.design]
    method = edition.method or snapshot.method or DESIGNS[snapshot.design].default_method
    methods = list(
        dict.fromkeys([method, *contents.candidates_for(replace(snapshot, method=method))])
    )
    choice = (
        " Draft A shows the candidate methods side by side, and the participants choose the one "
        "for Draft B."
    )
    proposal = paragraph(
        "The pilot proposes the method “{}”.{}",
        method_label(snapshot, method),
        choice * (len(methods) > 1),
    )
    writing = frame.Writing(protocol_sections(snapshot), edition)
    sections = (
        frame.changes(edition),
        writing.section("introduction"),
        writing.section(
            "participants", contents.participants(snapshot), _operators(snapshot, edition)
        ),
        writing.section("measurand", contents.measurand(snapshot)),
        writing.section("measurements"),
        writing.section(
            "timetable",
            deadlines(snapshot, edition.time_zone),
            contents.planned_timetable(snapshot),
        ),
        writing.section("transport"),
        writing.section("reporting", _publication(edition)),
        frame.section(
            "method", "Method of evaluation", (proposal, *contents.method(snapshot, methods))
        ),
        frame.references(edition, methods),
        *contents.forms(snapshot),
    )
    return writing.checked(frame.document(snapshot, edition, sections))


def _publication(edition: Edition) -> Blocks:
    if edition.members_only:
        return (
            paragraph(
                "Draft B stays with the participants and the committee. The results and their "
                "data become public with the final report."
            ),
        )
    return (paragraph("Once the participants have approved it, Draft B and its data are public."),)


def _operators(snapshot: Snapshot, edition: Edition) -> Blocks:
    rows = tuple(
        row(one.name, ", ".join(names))
        for one in snapshot.participants
        if (names := edition.operators.get(one.name))
    )
    caption, headings = text("Operators."), columns("Institute", "Operators")
    table = Table(anchor="table_operators", caption=caption, columns=headings, rows=rows)
    return (table,) if rows else ()
