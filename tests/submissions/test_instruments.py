from datetime import date

from apps.planning.timetable import slots
from apps.planning.timetable.review import review
from apps.submissions import instruments
from tests.planning import steps as planning
from tests.planning.reading import recipients
from tests.submissions import steps


def test_a_withdrawn_instrument_leaves_the_timetable_until_it_is_entered_again(cast, gravimeter):
    def planned():
        assert planning.optimise(cast).causes == []
        return {slot.instrument for slot in slots.draft(cast.viewer("organiser"))}

    steps.register(cast, "beta"), steps.register(cast, "pilot")
    planning.add_session(cast, "1", date(2099, 3, 2))
    assert "AG-A" in planned()
    recipients()

    instruments.withdraw(cast.viewer("alpha"), gravimeter)

    assert recipients() == ["alpha", "organiser", "pilot"]
    assert "dropped out" in review(cast.viewer("organiser")).conflicts[0].cause
    assert planned() == {"AG-B", "AG-P"}
    instruments.enter_again(cast.viewer("alpha"), gravimeter)
    assert "AG-A" in planned()
