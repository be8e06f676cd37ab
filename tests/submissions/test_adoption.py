from dataclasses import asdict, replace

import pytest

from apps.comparisons import audit, sealing, setup
from apps.comparisons.designs import setup_of
from apps.comparisons.models import Comparison
from apps.comparisons.stages import Stage
from apps.comparisons.trail.chain import recording
from apps.comparisons.viewer import viewer_of
from apps.examples import CASES
from apps.formats.folder import open_folder
from apps.submissions.adoption import adopt
from apps.submissions.models import Occasion
from apps.submissions.snapshot import add_submissions
from tests.cast import person


def imported(case):
    folder = open_folder(CASES / case)
    snapshot, user = folder.snapshot, person("pilot", may_open_comparisons=True)
    viewer = setup.open_comparison(
        user,
        identifier=snapshot.identifier,
        title=snapshot.title,
        design=snapshot.design,
        pilot_laboratory=snapshot.pilot,
    )
    for institute in snapshot.participants:
        known = viewer.comparison.participants.filter(name=institute.name).first()
        setup.save_participant(viewer, known, **asdict(institute))
    setup_of(viewer.comparison).adopt(viewer, snapshot)
    adopt(viewer, folder)
    with recording(viewer.comparison):
        Comparison.objects.filter(pk=viewer.comparison.pk).update(stage=Stage.MEASUREMENT)
    sealing.seal(viewer)
    return folder, viewer_of(user, Comparison.objects.get(pk=viewer.comparison.pk))


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("case", "field"),
    [
        ("coomet-m-g-s1", "observations"),
        ("simulated-tmgo", "observations"),
        ("ccauv-v-k5", "results"),
    ],
)
def test_the_site_gives_back_what_the_folder_held(case, field):
    folder, pilot = imported(case)
    expected = folder.snapshot
    emptied = {field: (), "budgets": ()}
    if expected.design == "network":
        emptied["instruments"] = setup.setup_snapshot(pilot).instruments

    assert add_submissions(pilot, replace(expected, **emptied)) == expected
    submissions = pilot.comparison.submissions.all()
    assert {each.occasion for each in submissions} == {Occasion.IMPORT}
    kept = sorted(file.read() for each in submissions for file in each.originals)
    assert kept == sorted(each.data for each in folder.result_files + folder.budget_files)
    assert list(audit.verify(pilot.comparison)) == []
