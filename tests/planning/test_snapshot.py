from dataclasses import replace

import pytest

from apps.comparisons import setup
from apps.comparisons.viewer import Hidden
from apps.planning.snapshot import add_plans
from tests.cast import sent_mail
from tests.planning.cases import case, planned_case


@pytest.mark.parametrize("name", ["simulated-tmgo", "simulated-onsala", "ccauv-v-k5"])
def test_an_adopted_folder_comes_back_equal_and_nobody_is_mailed(db, name):
    folder = case(name)
    cast = planned_case(name)
    plan = "schedule" if folder.design == "network" else "circulation"
    bare = replace(folder, deadlines={}, **{plan: ()})
    assert bare != folder
    assert add_plans(cast.viewer("pilot"), bare) == folder
    assert sent_mail() == []


def test_the_public_gets_no_plans(cast):
    with pytest.raises(Hidden):
        add_plans(cast.viewer("outsider"), setup.setup_snapshot(cast.viewer("pilot")))
