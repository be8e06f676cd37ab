from dataclasses import replace
from decimal import Decimal as D

from apps.metrology.evaluation import evaluate
from apps.metrology.network import snapshot as network
from apps.reports.package.building import build_package
from tests.reports.documents import FINAL, case, lines_of, report_of, table_lines


def by_the_protocol():
    """The simulated Onsala case, with every rule of the protocols in use."""
    snapshot = case("simulated-onsala")[0]
    variation = snapshot.gravity_variation
    times, residuals = variation.times, variation.residuals
    other = tuple(40 + 1.2 * value + hour / 900 for hour, value in enumerate(residuals))
    pressure = tuple(1005 + 4 * value for value in residuals)
    applied = (network.AppliedCorrection(name="self-attraction", value=D("-1.2"), u=D("0.2")),)
    rows = [
        replace(o, corrections=applied) if o.instrument == "AG-1" else o
        for o in snapshot.observations
    ]
    correction = network.PilotCorrection(
        instrument="AG-6", name="Diffraction", value=D("1.2"), u=D("0.5"), reason="Left out"
    )
    guest = replace(snapshot.link.instruments[0], instrument="AG-3")
    return replace(
        snapshot,
        observations=(replace(rows[0], end=rows[0].start), *rows[1:]),
        gravity_variation=replace(
            variation,
            name="SG",
            others=(network.MonitoredSeries(name="iGrav", times=times, values=other),),
            pressure=network.MonitoredSeries(name="Air pressure", times=times, values=pressure),
            reference_from=times[0],
            reference_to=times[480],
            mean_time_hours=D(12),
        ),
        corrections=(correction, replace(correction, name="Self-attraction", value=D("-1.5"))),
        link=replace(
            snapshot.link, instruments=(*snapshot.link.instruments, guest), non_nmi_reason="Agreed"
        ),
    )


def test_the_report_states_the_conventions_the_period_and_the_corrections():
    snapshot = by_the_protocol()
    lines = lines_of(report_of(snapshot), "html")
    words = " ".join(lines)
    for phrase in (
        "It is a zero-tide value, by the conventions of the International Terrestrial",
        "hold for the mean gravity from 2022-05-10 00:00 to 2022-05-30 00:00 UTC.",
        "against each other: iGrav − SG.",
        "The air pressure at the station.",
        "For one result with a single mean time, the variation was taken over 12 h",
        "The link rests on AG-3, from outside the NMIs and DIs. The pilot's reason: Agreed.",
    ):
        assert phrase in words
    who = table_lines(lines, "Who applied which")
    assert {"AG-1 operator not stated", "AG-6 pilot pilot"} <= set(who)
    assert "AG-6 all Self-attraction −1.5 0.5" in table_lines(lines, "Corrections that the pilot")
    reduced = [line for line in table_lines(lines, "From the submitted") if line.startswith("AG-6")]
    assert [" −0.3 " in line for line in reduced] == [True] * 3
    assert build_package(snapshot, evaluate(snapshot), FINAL)  # it verifies itself


def test_a_correction_of_an_instrument_that_is_left_out_is_not_printed():
    snapshot = by_the_protocol()
    kept = tuple(each for each in snapshot.observations if each.instrument != "AG-6")
    words = " ".join(lines_of(report_of(replace(snapshot, observations=kept)), "html"))
    assert "Corrections that the pilot applied" not in words
