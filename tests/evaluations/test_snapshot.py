from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from apps.comparisons.viewer import Hidden, WrongStage
from apps.evaluations import inputs
from apps.evaluations.snapshot import adopt, current_snapshot
from apps.examples import CASES
from apps.formats.folder import open_folder
from apps.metrology.artefact import snapshot as artefact
from apps.metrology.evaluation import differences
from tests.cast import EVERYONE
from tests.evaluations.cases import Case


def test_a_folder_comes_back_from_the_site_unchanged(db):
    folder = open_folder(CASES / "simulated-onsala")
    snapshot = current_snapshot(Case(folder).viewer("pilot"))
    assert differences(folder.snapshot, snapshot) == ()
    assert snapshot.gravity_variation == folder.snapshot.gravity_variation
    assert snapshot.link == folder.snapshot.link


def test_adopting_stores_every_input_and_decision_of_an_artefact_comparison(artefact_cast):
    place = {"series": "phase", "point": Decimal(10)}
    earlier = artefact.EarlierEquivalence(
        participant="Alpha", d=Decimal("0.10"), U=Decimal("0.3"), **place
    )
    fields = {
        "exclusions": (artefact.Exclusion(participant="Beta", reason="Loose cable.", **place),),
        "floors": (artefact.UncertaintyFloor(series="phase", u=Decimal("0.50"), reason="Low."),),
        "withdrawals": (artefact.Withdrawal(artefact="Accelerometer 1", reason="Dropped."),),
        "monitoring": (
            artefact.MonitoringResult(measured_on=date(2026, 1, 5), value=Decimal("1.0"), **place),
        ),
        "link": artefact.Link(earlier_comparison="EARLIER", equivalences=(earlier,)),
        "stability_term": True,
        "max_ties": 2,
        "bootstrap_replicates": 0,
    }
    empty = artefact.ArtefactSnapshot(identifier="", title="", pilot="", method="")
    adopt(artefact_cast.viewer("pilot"), replace(empty, **fields))
    artefact_cast.jump_to("evaluation")
    snapshot = current_snapshot(artefact_cast.viewer("pilot"))
    assert repr({name: getattr(snapshot, name) for name in fields}) == repr(fields)
    with pytest.raises(WrongStage):
        adopt(artefact_cast.viewer("pilot"), empty)


def test_only_the_pilot_reads_a_snapshot_or_its_inputs(cast):
    cast.jump_to("evaluation")
    for who in set(EVERYONE) - {"pilot"}:
        with pytest.raises(Hidden):
            current_snapshot(cast.viewer(who))
        with pytest.raises(Hidden):
            inputs.value_of(cast.viewer(who), "link")
