from dataclasses import replace
from datetime import date
from decimal import Decimal as D

import pytest

from apps.examples import CASES
from apps.formats.folder import open_folder_files, read_folder, write_folder
from apps.metrology.artefact.snapshot import Visit
from apps.metrology.errors import InputError
from apps.metrology.evaluation import evaluate
from tests.metrology.artefact.simulated import case


def changed(snapshot, path, old, new):
    files = write_folder(snapshot)
    assert old.encode() in files[path]
    return open_folder_files(files | {path: files[path].replace(old.encode(), new.encode(), 1)})


def test_series_with_numbers_names_and_one_value_share_a_folder():
    snapshot, day = case("loops"), date(2025, 1, 1)
    first = snapshot.results[0]
    mixed = replace(
        snapshot,
        loops=(),
        series=(*snapshot.series, replace(snapshot.series[0], key="C")),
        points=(D("0.50"), "Na"),
        series_points={"A": snapshot.points_of("A"), "C": ()},
        results=(
            first,
            replace(first, series="B", point=D("0.50"), measured_on=day),
            replace(first, series="B", point="Na"),
            replace(first, series="C", point=None),
        ),
        circulation=(
            Visit(
                participant=first.participant,
                measure_from=day,
                measure_to=day,
                artefacts=("Set A", "Set B"),
            ),
        ),
    )
    assert repr(open_folder_files(write_folder(mixed)).snapshot) == repr(mixed)
    assert [point.point for point in evaluate(mixed).points] == ["1 mm steel", D("0.5"), "Na", None]


@pytest.mark.parametrize(
    ("name", "path", "old", "new", "message"),
    [
        ("drift", "comparison.toml", "format = 1", 'format = "1"', "format: .* drop the quotation"),
        ("drift", "comparison.toml", "seed = 1", 'seed = "7"', "drop the quotation marks around 7"),
        ("drift", "comparison.toml", "budget = false", 'budget = "False"', "drop the quotation"),
        ("drift", "comparison.toml", '"linear"', '"cubic"', "drift.model: must be one of linear"),
        ("drift", "comparison.toml", "epoch", "epoc", "did you mean epoch"),
        ("drift", "comparison.toml", "5000,", '"5,000",', r"points\[3\]"),
        ("loops", "comparison.toml", "10 mm ceramic", "1 mm steel", r"series\[1\].points: .* once"),
        ("masses", "correlations.csv", "0.49", "49", r"row 2, column C \(r\): .* below 1"),
        ("masses", "correlations.csv", "Laboratory 4", "Lab 4", "unknown participant “Lab 4”"),
        ("masses", "monitoring.csv", "0.003", "-0.003", r"row 2, column D \(u\)"),
        ("cylinders", "assigned.csv", "Laboratory 2", "Laboratory 1", "row 3.*already in row 2"),
    ],
)
def test_a_fault_is_named_with_its_place(name, path, old, new, message):
    with pytest.raises(InputError, match=message):
        changed(case(name), path, old, new)


def test_a_monitoring_uncertainty_is_never_taken_for_another_kind():
    percent = changed(case("drift"), "monitoring.csv", ",u", ",u / %").snapshot.monitoring[0]
    assert percent.u == D("989.59") * D("0.0015")
    expanded = changed(case("drift"), "monitoring.csv", ",u", ",U")
    assert expanded.snapshot.monitoring[0].u is None
    assert "standard repeatability" in str(expanded.warnings[-1])


def test_an_impossible_reference_height_is_refused():
    snapshot = replace(read_folder(CASES / "coomet-m-g-s1"), reference_height_m=D(125))
    with pytest.raises(InputError, match="reference_height_m, is 125, which is impossible"):
        evaluate(snapshot)
