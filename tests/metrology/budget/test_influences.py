from pathlib import Path

import pytest

from apps.formats import budgets
from apps.formats.tables import read_tables
from apps.metrology.budget import missing_influences
from apps.metrology.budget.presets import GRAVIMETRY
from tests.metrology.budget.cast import budget, row


@pytest.mark.parametrize(
    ("required", "name", "found"),
    [
        ("Laser frequency", "frequency of the LASER", True),
        ("Electrostatic effect", "Electrostatics forces", True),
        ("Corner cube rotation", "Rotation of mass", True),
        ("Air pressure correction", "Barometric pressure effect", True),
        ("Earth tides", "Tide correction", True),
        ("Self-attraction", "Apparatus gravity attraction effect", True),
        ("Fringe timing", "Finges timing effect", True),
        ("Clock / Timing", "Clock", True),
        ("Tilt", "Tilth", False),  # short words must be spelt alike
        ("Air pressure", "Residual air pressure", False),
        ("Gravity gradient", "Temperature gradient effect", False),
        ("Laser frequency", "Clock frequency", False),
        ("Verticality", "Vertical gravity gradient", False),
    ],
)
def test_names_match_tolerantly(required, name, found):
    missing = missing_influences([budget(row(name, type_a="1"))], [required])
    assert missing == (() if found else (required,))


def test_a_mark_addresses_a_quantity_and_a_bare_name_does_not():
    listed = budget(
        row("Coriolis", mark="negligible"), row("Groundwater"), row("Tide", u_contribution="0")
    )
    assert missing_influences([listed], ["Coriolis", "Groundwater", "Tide"]) == ("Groundwater",)


def test_the_unified_fg5_budget_answers_the_protocols_list():
    files = sorted((Path(budgets.__file__).parent / "unified_fg5").glob("*.csv"))
    read = [budgets.map_budgets(read_tables(f.read_bytes(), f.name)).checked() for f in files]
    both = [one for sheet in read for one in sheet]
    pasted = ["· [bookmark: OLE_LINK3]Groundwater effect (estimated by Pilot laboratory)"]
    assert missing_influences(both, [*GRAVIMETRY, *pasted]) == ()
    instrument = [one for one in both if one.role == "instrument"]
    assert missing_influences(instrument, GRAVIMETRY) == GRAVIMETRY[19:]


def test_an_answer_counts_only_if_its_row_is_addressed():
    listed = [budget(row("Eötvös", type_a="1"), row("Aquifer"))]
    answers = {"Coriolis": "Eötvös", "Groundwater": "Aquifer", "Recoil": "Lost"}
    assert missing_influences(listed, answers, answers) == ("Groundwater", "Recoil")


def test_a_row_on_the_transfer_still_answers_what_its_own_words_name():
    listed = [budget(row("Gradient transfer to reference height", type_a="1"))]
    assert missing_influences(listed, ["Reference height", GRAVIMETRY[27]]) == ()
