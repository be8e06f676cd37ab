"""The workbook of reference values and degrees of equivalence: NMIs and DIs only."""

from apps.formats.protocol.kcdb import ABOUT
from apps.metrology.result import Evaluation
from apps.metrology.snapshot import Snapshot
from apps.reports.contents import frame
from apps.reports.contents.designs import CONTENTS
from apps.reports.contents.edition import Edition
from apps.reports.contents.wording import capitalised, kind_of, method_label
from apps.reports.document.redaction import redact
from apps.reports.document.table import Table, columns, row
from apps.reports.document.text import plain
from apps.reports.document.workbook import Sheet, Workbook


def build_workbook(snapshot: Snapshot, result: Evaluation, edition: Edition) -> Workbook:
    facts = (
        ("Title", snapshot.title),
        ("Edition", edition.name),
        ("Date", edition.date.isoformat()),
        ("Method", method_label(snapshot, result.method)),
        *CONTENTS[snapshot.design].kcdb_facts(snapshot, result),
        ("Scope", "National metrology institutes and designated institutes only"),
        ("Rounding", "Two significant digits of uncertainty, and the value to the same place"),
        *frame.facts(snapshot, edition),
    )
    title = f"{capitalised(kind_of(snapshot))} {snapshot.identifier}"
    about = Table(
        caption=plain(title),
        columns=columns("Item", "Value"),
        rows=tuple(row(*fact) for fact in facts),
    )
    sheets = (Sheet(ABOUT, about), *CONTENTS[snapshot.design].kcdb_sheets(snapshot, result))
    return redact(Workbook(title=title, markings=frame.markings(snapshot, edition), sheets=sheets))
