"""A series' decimal places go from the set-up page, the API or a folder into the snapshot."""

import shutil

import pytest

from apps.comparisons.setup import setup_snapshot
from apps.examples import CASES
from apps.formats.folder import read_folder
from apps.metrology.errors import InputError
from tests.api.calling import Caller, causes


def test_the_page_and_the_api_set_them(artefact_cast):
    cast = artefact_cast
    pilot, _ = Caller.of(cast, "pilot", "alpha")
    magnitude, phase = pilot.list_series()
    form = {name: phase[name] for name in ("key", "artefact", "quantity", "unit", "period")}
    refused = cast.post("pilot", "comparisons:series", phase["id"], data=form | {"decimals": 16})
    assert "less than or equal to 15" in refused.text
    saved = cast.post("pilot", "comparisons:series", phase["id"], data=form | {"decimals": 0})
    assert "(0 decimals)" in cast.client("pilot").get(saved.url).text
    assert "greater than or equal to 0" in causes(
        pilot.change_series(magnitude, decimals=-1, expect=400)
    )
    assert pilot.change_series(magnitude, decimals=3)["decimals"] == 3
    assert [one.decimals for one in setup_snapshot(cast.viewer("pilot")).series] == [3, 0]


def test_a_folder_sets_them_within_the_same_limits(tmp_path):
    folder = shutil.copytree(CASES / "ccauv-v-k5", tmp_path / "k5")
    assert [one.decimals for one in read_folder(folder).series] == [2] * 4
    settings = folder / "comparison.toml"
    settings.write_text(settings.read_text().replace("decimals = 2", "decimals = 16", 1))
    with pytest.raises(InputError, match=r"series\[1\].decimals: must be a whole number"):
        read_folder(folder)
