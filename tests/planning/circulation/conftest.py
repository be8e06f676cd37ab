from datetime import date

import pytest

from apps.comparisons.stages import Stage
from tests.cast import sent_mail
from tests.planning import steps


@pytest.fixture
def star(clock, artefact_cast):
    """The pilot measures from 7 January, Alpha from 28 January and Beta from 11 March."""
    artefact_cast.jump_to(Stage.MEASUREMENT)
    steps.plan_circulation(artefact_cast, date(2030, 1, 7))
    sent_mail()
    return artefact_cast
