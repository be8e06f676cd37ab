from dataclasses import replace

import pytest

from apps.formats.folder import open_folder_files, write_folder
from apps.formats.problems import ReadError
from apps.metrology.evaluation import evaluate
from tests.formats.folder.test_reader import files_of


def with_two_gravimeters(keys):
    """The second records three times the first's variation, with an offset, in nm/s²."""
    files = files_of("simulated-onsala", toml_end=f"\n[gravity_variation]\n{keys}")
    samples = (
        line.split(",") for line in files["gravity_variation.csv"].decode().split("\n")[1:-1]
    )
    lines = [f"{time},{g},{float(g) * 30 + 500:.1f},1001.5" for time, g in samples]
    headings = "time_utc,SG 054 / µGal,iGrav / nm/s²,Pressure / hPa"
    return files | {"gravity_variation.csv": "\n".join([headings, *lines]).encode()}


def changes(files):
    result = evaluate(open_folder_files(files).snapshot)
    return [each.steps[-1].correction for each in result.observations]


@pytest.mark.parametrize("channels", ["[1, 2]", '["SG 054", "igrav / nm/s²"]'])
def test_channels_are_averaged(channels):
    files = with_two_gravimeters(f"channels = {channels}\npressure_channel = 3")
    assert changes(files) == pytest.approx(
        [2 * each for each in changes(files_of("simulated-onsala"))]
    )
    variation = open_folder_files(files).snapshot.gravity_variation
    assert [each.name for each in variation.gravimeters] == ["SG 054", "iGrav"]
    assert set(variation.pressure.values) == {1001.5}


def test_the_reference_period_shifts_all_results_alike():
    period = "reference_from = 2022-05-10T00:00:00Z\nreference_to = 2022-05-10T01:00:00Z"
    files = files_of("simulated-onsala", toml_end=f"\n[gravity_variation]\n{period}")
    residuals = open_folder_files(files).snapshot.gravity_variation.residuals
    shift = (1.47 + 1.41) / 2 - sum(residuals) / len(residuals)
    assert changes(files) == pytest.approx(
        [c + shift for c in changes(files_of("simulated-onsala"))]
    )


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("", "for several gravimeters, list channels"),
        ("channels = [1, 1]", "each gravimeter's channel, once"),
        ("channels = [1, 4]", "each gravimeter's channel, once"),
        ("channels = [1, 3]", "say which unit"),
        ('channels = [1, 2]\nnames = ["A"]', "names must list 2"),
        ("channel = 1\npressure_channel = 2", "choose the channel of air pressure"),
        ('channel = 1\nfiles = [{file = "lost.tsf"}]', "has no file “lost.tsf”"),
    ],
)
def test_unclear_channels_are_refused(keys, cause):
    with pytest.raises(ReadError, match=cause):
        open_folder_files(with_two_gravimeters(keys))


def test_budgets_can_be_required_of_nmis_and_dis_only():
    files = files_of("coomet-m-g-s1", 'require_budget = "nmi-or-di"\nrequire_annex_a = "nmi-or-di"')
    files = {path: data for path, data in files.items() if not path.startswith("budgets/GBT")}
    snapshot = open_folder_files(files).snapshot
    assert [each.participant for each in evaluate(snapshot).left_out] == ["GBT"]
    guests = tuple(replace(p, nmi_or_di=p.name == "INRIM") for p in snapshot.participants)
    assert evaluate(replace(snapshot, participants=guests)).left_out == ()
    assert write_folder(snapshot)["comparison.toml"].count(b'= "nmi-or-di"') == 2


def test_a_participant_says_which_row_answers_a_quantity():
    def folder(row):
        answers = f'\n[[budgets]]\nowner = "GBT"\nanswers = {{ "Sunspots" = "{row}" }}'
        return open_folder_files(
            files_of("coomet-m-g-s1", 'required_influences = ["Sunspots"]', answers)
        )

    row = open_folder_files(files_of("coomet-m-g-s1")).snapshot.budgets[0].budgets[0].rows[0].name
    result = evaluate(folder(row).snapshot)
    assert [each.participant for each in result.left_out] == ["IMGC-02"]
    assert f"The budgets of GBT are stated to answer “Sunspots” by “{row}”." in result.notes
    with pytest.raises(ReadError, match="no budget has a row “Moon”"):
        folder("Moon")
