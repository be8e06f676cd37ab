"""The technical protocol. It reads the set-up alone, so it can never show a result."""

from dataclasses import replace

from apps.metrology.evaluation import DESIGNS
from apps.metrology.snapshot import Snapshot
from apps.reports.contents import frame
from apps.reports.contents.design import Blocks
from apps.reports.contents.designs import CONTENTS
from apps.reports.contents.edition import Edition
from apps.reports.contents.prose import protocol_sections
from apps.reports.contents.wording import capitalised, method_label
from apps.reports.document.blocks import paragraph
from apps.reports.document.report import Report
from apps.reports.document.table import Table, columns, row
from apps.reports.document.text import text

_DEADLINES = {
    "protocol_approval": "Protocol approved",
    "annex_a": "Annex A due",
    "gradients": "Gradients measured",
    "measurements_start": "Measurements start",
    "measurements_end": "Measurements end",
    "annex_b": "Annexes B and C due",
    "draft_a": "Draft A",
    "draft_a_comments": "Comments on Draft A due",
    "draft_b": "Draft B",
}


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
        writing.section("participants", contents.participants(snapshot)),
        writing.section("measurand", contents.measurand(snapshot)),
        writing.section("measurements"),
        writing.section("timetable", _deadlines(snapshot), contents.planned_timetable(snapshot)),
        writing.section("transport"),
        writing.section("reporting", _publication(edition)),
        frame.section(
            "method", "Method of evaluation", (proposal, *contents.method(snapshot, methods))
        ),
        frame.references(edition, methods),
        *contents.forms(snapshot),
    )
    return frame.document(snapshot, edition, sections)


def _publication(edition: Edition) -> Blocks:
    if edition.members_only:
        return (
            paragraph(
                "Draft B stays with the participants and the committee. The results and their "
                "data become public with the final report."
            ),
        )
    return (paragraph("Once the participants have approved it, Draft B and its data are public."),)


def _deadlines(snapshot: Snapshot) -> Blocks:
    if not snapshot.deadlines:
        return ()
    rows = tuple(
        row(_DEADLINES.get(key) or capitalised(key.replace("_", " ")), day.isoformat())
        for key, day in sorted(snapshot.deadlines.items(), key=lambda deadline: deadline[1])
    )
    caption, headings = text("Deadlines."), columns("Step", "Date")
    return (Table(anchor="table_deadlines", caption=caption, columns=headings, rows=rows),)
