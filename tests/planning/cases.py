"""The real protocols' plans, on the usual cast."""

from functools import cache

from apps.comparisons import setup
from apps.comparisons.designs import network
from apps.comparisons.models import Instrument, Site
from apps.examples import CASES
from apps.formats.folder import read_folder
from apps.planning.snapshot import adopt
from tests.cast import Cast


@cache
def case(name):
    return read_folder(CASES / name)


def planned_case(name):
    """Alpha and Beta are the first two institutes after the pilot, under the case's names."""
    folder = case(name)
    cast = Cast(folder.design, folder.identifier)
    pilot = cast.viewer("pilot")
    names = [folder.pilot, *(p.name for p in folder.participants if p.name != folder.pilot)]
    known = [cast.institute(who) for who in ("pilot", "alpha", "beta")]
    institutes = {
        name: setup.save_participant(pilot, known.pop(0) if known else None, name=name)
        for name in names
    }
    if folder.design == "network":
        Site.objects.filter(comparison=cast.comparison).delete()
        network.save_sites(pilot, folder.sites)
        for one in folder.instruments:
            Instrument.objects.create(
                comparison_id=cast.id, participant=institutes[one.institute], name=one.name
            )
    adopt(pilot, folder)
    return cast
