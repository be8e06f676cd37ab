from dataclasses import replace
from decimal import Decimal

import pytest
from django.apps import apps

from apps.comparisons import audit, setup
from apps.comparisons.designs import dependence
from apps.comparisons.models import Role
from apps.comparisons.viewer import viewer_of
from apps.imports import earlier
from apps.metrology.artefact.snapshot import Correlation
from apps.metrology.errors import InputError
from apps.reports import manuscript, protocol
from apps.reports.models import Document
from tests.api.calling import Caller, causes
from tests.blindness.preparing import add_figure
from tests.cast import Cast, person
from tests.reports import steps


def opened_by(user, design="network"):
    user.may_open_comparisons = True
    user.save()
    values = {
        "identifier": f"NEXT-{user.name}",
        "title": "The next",
        "pilot_laboratory": "Next Lab",
    }
    return setup.open_comparison(user, design=design, **values)


def fresh(viewer):
    viewer.comparison.refresh_from_db()
    return viewer_of(viewer.user, viewer.comparison)


def counts():
    return {model._meta.label: model.objects.count() for model in apps.get_models()}


@pytest.mark.parametrize(
    ("design", "copied"), [("network", "comparisons.Site"), ("artefact", "comparisons.Series")]
)
def test_the_set_up_comes_along_and_nothing_blind_does(db, design, copied):
    cast = Cast(design, time_zone="Europe/Paris", required_influences="Laser frequency")
    pilot = cast.viewer("pilot")
    if design == "artefact":
        pair = Correlation(first="Alpha", second="Beta", r=Decimal("0.1"))
        dependence.set_correlations(pilot, [pair])
    manuscript.write(pilot, Document.PROTOCOL, "transport", "By train. <!-- Beta is late -->")
    manuscript.write(pilot, Document.PROTOCOL, "authors", "Author 1; Pilot Lab")
    add_figure(pilot, Document.PROTOCOL, "The hall")
    steps.release_draft_a(cast)
    manuscript.write(cast.viewer("pilot"), Document.REPORT, "introduction", "Beta is 14 µGal off.")
    add_figure(cast.viewer("pilot"), Document.REPORT, "Beta's residuals")
    new = opened_by(cast.users["pilot"], design)
    before = counts()

    earlier.start_from(new, cast.comparison)

    grown = {label for label, count in counts().items() if count != before[label]}
    assert grown == {copied, "comparisons.AuditEntry", "reports.Prose", "reports.Illustration"}
    new = fresh(new)
    ours, theirs = setup.setup_snapshot(new), setup.setup_snapshot(cast.viewer("pilot"))
    own = {name: getattr(ours, name) for name in ("identifier", "title", "pilot", "participants")}
    assert ours == replace(
        theirs, **own, **({"correlations": ()} if design == "artefact" else {"instruments": ()})
    )
    assert new.comparison.time_zone == "Europe/Paris"
    texts = manuscript.Prose.objects.filter(comparison=new.comparison)
    assert set(texts.values_list("document", "text")) == {
        ("protocol", "By train."),
        ("protocol", "Author 1; Pilot Lab"),
    }
    assert [p.caption for p in manuscript.current(new, Document.PROTOCOL).plates] == ["The hall"]
    assert list(audit.verify(new.comparison)) == []


def test_a_member_gets_the_issued_text_and_not_the_pilots_draft(cast):
    pilot = cast.viewer("pilot")
    manuscript.write(pilot, Document.PROTOCOL, "transport", "Issued words")
    protocol.issue(pilot, steps.finish(protocol.preview(pilot)))
    manuscript.write(pilot, Document.PROTOCOL, "transport", "Unissued words")
    new = opened_by(cast.users["alpha"])
    typed = {"earlier": cast.id, "parts": ["texts"]}
    cast.client("alpha").post(new.url("imports:earlier"), typed)
    assert manuscript.current(new, Document.PROTOCOL).prose == {"transport": "Issued words"}
    assert not new.comparison.sites.exists()


def test_an_outsider_starts_only_from_what_is_published(cast, artefact_cast):
    kept = Cast(identifier="KEPT", keep_draft_b_to_members=True)
    kept.jump_to("draft-b")
    manuscript.write(cast.viewer("pilot"), Document.PROTOCOL, "transport", "For members")
    new = opened_by(person("stranger"))
    api = Caller(new.user, new.comparison.slug)
    assert api.list_earlier_comparisons() == []
    assert "you have a role, or one that is published" in causes(
        api.start_from_earlier(slug=cast.slug, expect=400)
    )
    with pytest.raises(InputError, match="you have a role, or one that is published"):
        earlier.start_from(new, kept.comparison)

    steps.publish(cast)
    artefact_cast.join("stranger", Role.REVIEWER)
    assert [one["identifier"] for one in api.list_earlier_comparisons()] == ["TEST-K1"]
    assert (
        "no protocol text that you may read" in api.start_from_earlier(slug=cast.slug)["notes"][-1]
    )
    assert [site.name for site in new.comparison.sites.all()] == ["A", "B", "C"]
    assert manuscript.current(new, Document.PROTOCOL).prose == {}
    assert not new.comparison.instruments.exists()
