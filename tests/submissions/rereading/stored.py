"""Submissions as release 0.1.0 stored them: with no mapping, and misread as it misread them."""

from dataclasses import replace
from decimal import Decimal
from unittest import mock

from apps.comparisons.policy import Action
from apps.comparisons.viewer import writing
from apps.metrology.budget import Budget, BudgetRow
from apps.metrology.network.snapshot import AppliedCorrection
from apps.submissions import results, versions
from apps.submissions.budgets import reading
from apps.submissions.contents import budgets_in
from apps.submissions.entry import Entry
from apps.submissions.models import Kind, Occasion
from apps.submissions.occasions import Terms
from apps.submissions.sources import Source
from apps.submissions.tasks import read_again
from tests.submissions import steps

# Its total was counted as a row, which made u 0.0707 %.
BUDGET = b"Source,Contribution / %\nVoltage,0.03\nMotion,0.04\nAll together,0.05\n"
ANNEX_B = """\
Date,Time,Gravimeter,Site,g /µGal,Height /cm,VGG /µGal/m,Standard uncertainty /µGal
2026-03-10,18:00 - 06:00,AG-A,A,979622701.5,127,-308.6,2.2
2026-03-11,18:00 - 06:00,AG-A,B,979622711.5,127,-308.6,2.3
2026-03-12,18:00 - 06:00,AG-A,C,979622721.5,127,-308.6,2.4

Date,Time,Gravimeter,Site,Self-attraction /µGal,uSelf-attraction /µGal
2026-03-10,18:00 - 06:00,AG-A,A,-1.2,0.2
2026-03-11,18:00 - 06:00,AG-A,B,-1.2,0.2
2026-03-12,18:00 - 06:00,AG-A,C,-1.2,0.2
""".encode()


def store(cast, who, kind, content, *files, mapping=None, occasion=Occasion.ORDINARY):
    """At Measurement."""
    instrument = steps.instrument(cast, who)
    delivery = versions.Delivery(kind, tuple(content), files, source=mapping and Source(mapping))
    with (
        mock.patch.object(versions, "__version__", ""),
        writing(cast.viewer(who), Action.SUBMIT) as viewer,
    ):
        return versions.store(viewer, instrument, delivery, Terms(occasion))


def budget_of(unit="%", **sizes):
    rows = (BudgetRow(name=name, u_contribution=Decimal(size)) for name, size in sizes.items())
    return Budget(name="budget", unit=unit, rows=tuple(rows))


def misread_budget(cast, who="alpha", data=BUDGET):
    budget = budget_of(Voltage="0.03", Motion="0.04", **{"All together": "0.05"})
    return store(cast, who, Kind.BUDGET, [budget], ("budget.csv", data))


def in_doubt(cast, who):
    """A complete budget with a mapping, whose file is found to give other figures."""
    files = [("budget.csv", BUDGET)]
    budgets = budgets_in(steps.submit_budget(cast, who))
    mapping = reading.read(Entry(files=files)).mapping
    submission = store(cast, who, Kind.BUDGET, budgets, *files, mapping=mapping)
    read_again()
    return submission


def read(cast, who, data):
    entry = Entry(files=[("annex.csv", data)])
    return results.read(cast.viewer(who), steps.instrument(cast, who), entry).checked()


def misread_annex_b(cast, who="alpha", data=ANNEX_B):
    """The uncertainty of each correction is a second correction."""

    def misread(row):
        pairs = (((each.name, each.value), (f"u{each.name}", each.u)) for each in row.corrections)
        flat = (AppliedCorrection(name=name, value=x) for pair in pairs for name, x in pair)
        return replace(row, corrections=tuple(flat))

    return store(cast, who, Kind.RESULTS, map(misread, read(cast, who, data)), ("annex.csv", data))
