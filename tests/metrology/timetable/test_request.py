import pytest

from apps.metrology.errors import InputError
from apps.metrology.timetable.request import Closure
from tests.metrology.timetable.requests import entrant, request_for


def test_every_inconsistency_is_reported():
    with pytest.raises(InputError) as refusal:
        request_for(
            entrant("X", 0),
            entrant("X", available=("May",)),
            sites="AA",
            nights=(11, 1),
            closures=(Closure(site="Q"),),
        )
    assert refusal.value.messages == (
        "Site A is listed 2 times.",
        "Instrument X is listed 2 times.",
        "Night 2027-03-11 is listed 2 times.",
        "The closed site Q is not among the sites.",
        "X needs at least one occupation.",
        "X: there is no session May.",
    )


def test_only_a_known_instrument_can_drop_out():
    with pytest.raises(InputError, match="Y is not among"):
        request_for(entrant("X")).without("Y")
