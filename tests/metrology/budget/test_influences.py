import pytest

from apps.metrology.budget import missing_influences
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
    listed = budget(row("Coriolis", mark="negligible"), row("Groundwater"))
    assert missing_influences([listed], ["Coriolis", "Groundwater"]) == ("Groundwater",)
