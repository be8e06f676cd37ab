import dataclasses
import re
from dataclasses import replace
from datetime import date
from decimal import Decimal as D

import pytest

from apps.examples import CASES
from apps.formats.folder import open_folder_files, read_folder, write_folder
from apps.metrology.artefact import snapshot as artefact
from apps.metrology.network import snapshot as network
from apps.metrology.snapshot import Participant, SubmittedBudgets

NAMES = ["../A/B", "..\\a:b", "=SUM(1)", "CON", "X", "x", "X-budget", "计量 院", "Note: a, b; c"]


def shared_fields():
    budgets = read_folder(CASES / "coomet-m-g-s1").budgets[0].budgets
    return {
        "identifier": "TEST.K1",
        "title": 'A "title"\nover two lines',
        "pilot": NAMES[0],
        "kind": "pilot-study",
        "simulated": True,
        "require_budget": False,
        "budget_nmi_or_di_only": True,
        "annex_a_nmi_or_di_only": True,
        "seed": 7,
        "participants": tuple(
            Participant(
                name=name, nmi_or_di=name != "x", full_name="@Full, name", country="-", rmo="SIM"
            )
            for name in NAMES
        ),
        "budgets": (
            SubmittedBudgets(owner="CON", accepted_as_document="Signed"),
            *(
                SubmittedBudgets(
                    owner=name,
                    budgets=budgets[i % 2 :],
                    answers={"Laser": budgets[-1].rows[0].name},
                )
                for i, name in enumerate(NAMES[4:7])
            ),
        ),
        "required_influences": ("Laser",),
        "deadlines": {"annex_b": date(2016, 1, 1), "own one": date(2015, 1, 1)},
        "notes": ("A note.",),
    }


def full_network():
    onsala = read_folder(CASES / "simulated-onsala")
    applied = (network.AppliedCorrection(name="=odd; name", value=D("-1.20"), u=D("0.1")),)
    observations = tuple(
        replace(
            each,
            instrument=NAMES[i % 9],
            site="-AA",
            operators="+A\r\nB",
            corrections=applied[: i % 2],
        )
        for i, each in enumerate(onsala.observations[::3])
    )
    observations = (replace(observations[0], end=observations[0].start), *observations[1:])
    times = onsala.gravity_variation.times[2:4]
    series = network.MonitoredSeries(name="Air pressure", times=times, values=(0.5, -0.25))
    return network.NetworkSnapshot(
        **shared_fields(),
        method="correlated",
        reference_height_m=D(1),
        station=replace(onsala.station, tidal_parameters="TIDALPARAM= 0 1\r\n"),
        correlation=D("0.50"),
        sites=(
            network.Site(
                name="-AA", b=D("-316.0"), u_b=D("1.234"), a=D(4), u_a=D(1), cov_ab=D("-1E-7")
            ),
        ),
        instruments=tuple(
            network.Instrument(
                name=name,
                institute=name,
                model="FG5",
                reference_height_m=D("1.210"),
                annex_a={"laser": "-1\n2", "software": "", "own": "x"},
            )
            for name in NAMES
        ),
        observations=observations,
        schedule=tuple(
            network.Slot(night=date(2022, 5, 1 + i), site="-AA", instrument=name)
            for i, name in enumerate(NAMES)
        ),
        gravity_variation=network.GravityVariation(
            times=onsala.gravity_variation.times[:3],
            residuals=(0.1 + 0.2, -1e-17, 1.234),
            u=D("0.3"),
            name="=SG; 1",
            others=(replace(series, name="iGrav"),),
            pressure=replace(series, values=(1001.5, 999.9)),
            reference_from=series.times[0],
            reference_to=series.times[1],
            mean_time_hours=D("12.0"),
        ),
        link=network.Link(
            instruments=(
                network.LinkingInstrument(
                    instrument="X", earlier_comparison="K0", d=D("-0.2"), U=D(4)
                ),
            ),
            minimum_instruments=1,
            agreed_d=D("0.10"),
            agreed_u=D(1),
            non_nmi_reason="Agreed",
        ),
        exclusions=(
            network.Exclusion(instrument="X", reason="A reason"),
            network.Exclusion(
                instrument=NAMES[0], reason="=Another", site="-AA", start=observations[0].start
            ),
        ),
        floors=(network.UncertaintyFloor(u=D("2.0"), reason="A floor", instrument="X"),),
        corrections=(
            network.PilotCorrection(
                instrument="X", site="-AA", name="=SAC", value=D("-1.20"), u=D(0), reason="R"
            ),
        ),
    )


def full_artefact():
    points, day = (D(10), D("12.50")), date(2017, 2, 3)
    return artefact.ArtefactSnapshot(
        **shared_fields(),
        method="median",
        point_name="frequency",
        point_unit="Hz",
        points=points,
        series=(
            artefact.Series(key="=m", artefact="A", quantity="magnitude", unit="", relative=True),
            artefact.Series(key="p", artefact="B", quantity="phase", unit="°", period=D(360)),
        ),
        results=tuple(
            artefact.Result(
                participant=name,
                series=key,
                point=point,
                value=D("-1.250"),
                U=D("0.10"),
                k=D("2.1"),
                dof=D("7.90") if key == "p" else None,
            )
            for key, point in zip(("=m", "p"), points, strict=True)
            for name in NAMES
        ),
        calibration_systems={
            NAMES[0]: {"system": "Laser\ninterferometer", "mounting": ""},
            "X": {},
        },
        circulation=(
            artefact.Visit(participant="X", measure_from=day, measure_to=day, ship_back=day),
        ),
        exclusions=(
            artefact.Exclusion(participant="X", reason="A reason", series="p", point=points[1]),
        ),
        floors=(artefact.UncertaintyFloor(series="p", u=D("0.1"), reason="A floor"),),
        withdrawals=(artefact.Withdrawal(artefact="A", reason="Dropped"),),
        monitoring=(
            artefact.MonitoringResult(
                series="p", point=points[0], measured_on=day, value=D("-0.10")
            ),
        ),
        stability_term=True,
        link=artefact.Link(
            earlier_comparison="K0",
            equivalences=(
                artefact.EarlierEquivalence(
                    participant="x", series="p", point=points[0], d=D("-0.1"), U=D(1)
                ),
            ),
        ),
        series_points={"p": points},
        drift=artefact.Drift(model="linear", epoch=day, series=("p",)),
        loops=(artefact.Loops(series=("=m", "p"), correlation=D("0.60")),),
        correlations=(artefact.Correlation(first="X", second="x", r=D("-0.20"), series="p"),),
        assigned=(
            artefact.AssignedValue(
                series="p", point=points[0], participant="X", value=D("1.0"), U=D("0.20")
            ),
        ),
        max_ties=2,
        candidates=("mean", "bayes-gauss"),
        uncertainty="scatter",
        coverage="student",
        expand="3.90",
        bootstrap_replicates=0,
    )


@pytest.mark.parametrize("make", [full_network, full_artefact])
def test_every_field_reads_back_with_its_digits(make):
    snapshot = make()
    untested = [
        f.name for f in dataclasses.fields(snapshot) if getattr(snapshot, f.name) == f.default
    ]
    assert not untested
    files = write_folder(snapshot)
    assert repr(open_folder_files(files).snapshot) == repr(snapshot)
    assert all(re.fullmatch(r"((results|budgets)/)?\w[\w .+()-]*", path) for path in files)
    assert len({path.casefold() for path in files}) == len(files)


@pytest.mark.parametrize("case", sorted(path.name for path in CASES.iterdir() if path.is_dir()))
def test_the_cases_read_back(case):
    snapshot = read_folder(CASES / case)
    assert repr(open_folder_files(write_folder(snapshot)).snapshot) == repr(snapshot)


def test_a_comparison_with_nothing_in_it_yet_reads_back():
    identity = {"identifier": "K", "title": "", "pilot": ""}
    for snapshot in (
        network.NetworkSnapshot(**identity, method="weighted", reference_height_m=D("1.25")),
        artefact.ArtefactSnapshot(**identity, method="lcs"),
    ):
        assert open_folder_files(write_folder(snapshot)).snapshot == snapshot
