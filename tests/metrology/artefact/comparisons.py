"""Small made-up artefact comparisons."""

from apps.metrology.artefact.consensus import Entry, Settings, consensus
from apps.metrology.artefact.design import ARTEFACT
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Result, Series
from apps.metrology.snapshot import Participant
from tests.metrology.network.networks import D

# Those that make the reference value from the results.
METHODS = [method.key for method in ARTEFACT.all_methods if not method.takes_assigned]


def one_point(method, values, uncertainties, outside=(), **settings):
    entries = [
        Entry(D(value), float(u), f"L{index}", "Excluded" if index in outside else "")
        for index, (value, u) in enumerate(zip(values, uncertainties, strict=True))
    ]
    return consensus(entries, Settings(method=method, **settings))


def comparison(results, not_nmi=(), relative=False, period=None, **fields):
    """`results` holds each laboratory's (value, U), or None, at the points 1, 2, …"""
    series = Series(
        key="S", artefact="Standard", quantity="q", unit="V", relative=relative, period=D(period)
    )
    defaults = {
        "identifier": "TEST",
        "title": "Simulated",
        "pilot": "A",
        "method": "weighted-mean",
        "require_budget": False,
        "point_unit": "Hz",
        "series": (series,),
        "points": tuple(D(point + 1) for point in range(max(map(len, results.values())))),
        "participants": tuple(
            Participant(name=lab, nmi_or_di=lab not in not_nmi) for lab in results
        ),
        "results": tuple(
            Result(participant=lab, series="S", point=D(point), value=D(row[0]), U=D(row[1]))
            for lab, rows in results.items()
            for point, row in enumerate(rows, 1)
            if row
        ),
    }
    return ArtefactSnapshot(**defaults | fields)
