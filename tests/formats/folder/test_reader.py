import pytest

from apps.examples import CASES
from apps.formats.folder import open_folder, open_folder_files, open_folder_zip
from apps.formats.problems import ReadError
from tests.formats.makers import said, zipped


def files_of(case, toml_start="", toml_end=""):
    folder = CASES / case
    files = {
        p.relative_to(folder).as_posix(): p.read_bytes() for p in folder.rglob("*") if p.is_file()
    }
    files["comparison.toml"] = (
        toml_start.encode() + b"\n" + files["comparison.toml"] + toml_end.encode()
    )
    return files


@pytest.mark.parametrize(
    ("case", "count"), [("simulated-tmgo", 56), ("simulated-onsala", 57), ("coomet-m-g-s1", 2)]
)
def test_the_network_cases_read_without_a_remark(case, count):
    folder = open_folder(CASES / case)
    assert (len(folder.snapshot.observations), folder.warnings) == (count, ())
    assert folder.snapshot.simulated == case.startswith("simulated")


def test_the_artefact_case_only_notes_the_points_left_out():
    folder = open_folder(CASES / "ccauv-v-k5")
    assert len(folder.snapshot.results) == 13 * 248 + 186
    assert [series.relative for series in folder.snapshot.series] == [True, True, False, False]
    assert {warning.file for warning in folder.warnings} == {"results/NMIJ.csv"}


def test_a_zip_with_a_top_folder_and_unknown_files_gives_the_originals():
    files = files_of("coomet-m-g-s1") | {
        "notes.pdf": b"",
        "results/.DS_Store": b"\0",
        "budgets/GBT-signed.pdf": b"%PDF-",
    }
    folder = open_folder_zip(
        zipped({f"case/{name}": data for name, data in files.items()}), "case.zip"
    )
    assert folder.snapshot == open_folder(CASES / "coomet-m-g-s1").snapshot
    assert [(each.owner, each.data) for each in folder.result_files] == [
        (name, files[f"results/{name}.csv"]) for name in ("GBT", "IMGC-02")
    ]
    assert [each.owner for each in folder.budget_files] == ["GBT"] * 3 + ["IMGC-02"] * 2


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (zipped({"comparison.toml": "", "../x": ""}), "points outside"),
        (zipped({"comparison.toml": "", "/x": ""}), "points outside"),
        (zipped({"a/comparison.toml": "", "b/comparison.toml": ""}), "holds 2"),
        (zipped({"comparison.toml": "a"})[:-10], "damaged"),
        (b"text", "neither"),
    ],
    ids=range(5),
)
def test_bad_zips(data, cause):
    with pytest.raises(ReadError, match=cause):
        open_folder_zip(data, "case.zip")


@pytest.mark.parametrize(
    ("start", "end", "cause"),
    [
        ("corelation = 0.5", "", "did you mean correlation?"),
        ("rho = 0.5", "", "rho: unknown key"),
        ('exclude = "GBT"', "", "exclude: unknown key"),
        ("", "correlation = 0.5", "station.correlation: unknown key"),
        ('require_budget = "no"', "", "must be true or false"),
        ("correlation = nan", "", "not a number"),
        ("seed = 1.5", "", "seed: must be a whole number"),
        ("", '[[exclusions]]\ninstrument = "GBT"', "exclusions[1].reason: this key is missing"),
        (
            "",
            '[[exclusions]]\ninstrument = "GBT"\nreason = "x"\npier = "A"',
            "exclusions[1].pier: unknown",
        ),
        ("= 1", "", "not valid TOML"),
    ],
)
def test_no_key_that_could_change_numbers_is_ignored(start, end, cause):
    with pytest.raises(ReadError) as raised:
        open_folder_files(files_of("coomet-m-g-s1", start, end))
    assert cause in str(raised.value)


def test_a_descriptive_unknown_key_is_a_warning():
    folder = open_folder_files(files_of("coomet-m-g-s1", 'contact = "The pilot"'))
    assert "contact: unknown key" in said(folder.warnings)


def test_the_errors_of_all_files_come_at_once():
    files = files_of("coomet-m-g-s1")
    files["results/GBT.csv"] = files["results/GBT.csv"].replace(b"INRiM.2", b"X")
    files["results/again.csv"] = files["results/IMGC-02.csv"]
    files["link.csv"] = b"instrument,d\nGBT,1"
    with pytest.raises(ReadError) as raised:
        open_folder_files(files)
    assert {problem.file for problem in raised.value.problems} == {
        "results/GBT.csv",
        "results/again.csv",
        "link.csv",
    }


def test_an_nmis_second_instrument_can_stay_out_of_the_reference():
    files = files_of("coomet-m-g-s1")
    files["instruments.csv"] += b"Spare,INRIM,FG5,no,1.21\n"
    snapshot = open_folder_files(files).snapshot
    assert [exclusion.instrument for exclusion in snapshot.exclusions] == ["Spare"]
    assert all(participant.nmi_or_di for participant in snapshot.participants)


def test_a_path_that_is_no_folder(tmp_path):
    with pytest.raises(ReadError, match=r"no comparison\.toml"):
        open_folder(tmp_path)
    with pytest.raises(ReadError, match="cannot be read"):
        open_folder(tmp_path / "absent")
