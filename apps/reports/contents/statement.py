"""One page for each participant, with its own degrees of equivalence and nobody else's."""

from dataclasses import replace

from apps.metrology.result import Evaluation
from apps.metrology.snapshot import Snapshot
from apps.reports.contents import frame
from apps.reports.contents.designs import CONTENTS
from apps.reports.contents.edition import Edition
from apps.reports.contents.wording import guests, kind_of, method_label
from apps.reports.document.blocks import paragraph
from apps.reports.document.report import Report, Section


def build_statements(snapshot: Snapshot, result: Evaluation, edition: Edition) -> dict[str, Report]:
    """By institute, for each that has a degree of equivalence."""
    statements = {}
    for institute in snapshot.participants:
        blocks = CONTENTS[snapshot.design].statement(snapshot, result, institute.name)
        if not blocks:
            continue
        guest = institute.name in guests(snapshot)
        introduction = paragraph(
            "{} took part in {} {} {}. Its deviations *d* from the reference, evaluated by the "
            "method “{}”, are given with their expanded uncertainties *U* (*k* = 2). The "
            "comparison's report prevails over this extract.",
            institute.full_name or institute.name,
            "the pilot study held with the" if guest else "the",
            *(kind_of(snapshot), snapshot.identifier, method_label(snapshot, result.method)),
        )
        title = f"Statement of results: {institute.name}"
        section = Section("statement", title, (introduction, *blocks), kind="unnumbered")
        anonymous = replace(edition, authors=())
        statements[institute.name] = frame.document(snapshot, anonymous, [section], "sheet")
    return statements
