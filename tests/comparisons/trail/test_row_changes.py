from contextlib import suppress
from decimal import Decimal

import pytest
from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.db.models import QuerySet
from django.test.utils import CaptureQueriesContext

from apps.comparisons import audit, setup
from apps.comparisons.designs import network
from apps.comparisons.models import Audience, AuditEntry, Instrument, Membership, Participant, Site
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import writing
from apps.planning import logistics
from apps.planning.models import LogisticsDocument
from tests.evaluations.steps import evaluate
from tests.submissions import steps


def findings(cast):
    return list(audit.verify(cast.comparison))


def test_a_changed_an_added_and_a_deleted_row_are_each_named(cast):
    alpha, site = cast.institute("alpha"), Site.objects.get(name="A")
    Participant.objects.filter(pk=alpha.pk).update(nmi_or_di=False)
    role = Membership.objects.create(
        comparison=cast.comparison, user=cast.users["outsider"], role="pilot"
    )
    Site.objects.filter(pk=site.pk).delete()
    assert set(findings(cast)) == {
        f"Participant {alpha.pk} (nmi_or_di) changed unrecorded.",
        f"Membership {role.pk} was added unrecorded.",
        f"Site {site.pk} was deleted unrecorded.",
    }


@pytest.mark.parametrize("then", [{"u_b": Decimal(3)}, {"b": Decimal(-310)}, "remove"])
def test_a_later_change_on_the_site_does_not_bless_it(cast, then):
    site = Site.objects.get(name="A")
    Site.objects.filter(pk=site.pk).update(b=Decimal(-300))
    if then == "remove":
        network.remove_site(cast.viewer("pilot"), Site.objects.get(pk=site.pk))
    else:
        network.save_site(cast.viewer("pilot"), site, **then)
    [finding] = findings(cast)
    assert finding.startswith(f"Site {site.pk} (b) changed unrecorded")


def test_a_row_that_is_put_back_after_a_run_still_shows(cast):
    steps.submit_all(cast)
    cast.jump_to(Stage.EVALUATION)
    row = Instrument.objects.filter(participant=cast.institute("beta"))
    row.update(removed=True)
    evaluate(cast)
    row.update(removed=False)
    assert "(removed) changed unrecorded before entry" in findings(cast)[0]


def test_what_an_entry_says_of_rows_is_part_of_its_hash(cast):
    entry = AuditEntry.objects.exclude(rows="").first()
    QuerySet(AuditEntry).filter(pk=entry.pk).update(rows="[")
    assert f"Entry {entry.number} was changed." in findings(cast)


def test_a_value_that_cannot_be_read_is_a_finding(cast):
    with connection.cursor() as cursor:
        cursor.execute("UPDATE comparisons_site SET b = 'steep'")
    assert findings(cast) == [
        "The table comparisons.site holds a value that KeyComp cannot have stored."
    ]


def test_a_file_that_a_row_points_to_is_checked(cast):
    logistics.add_document(cast.viewer("organiser"), "Map", "map.txt", b"Turn left.")
    with default_storage.open(LogisticsDocument.objects.get().file.path, "wb") as file:
        file.write(b"Turn right.")
    [finding] = findings(cast)
    assert "missing or was changed" in finding


def test_a_step_that_is_undone_loses_nothing_from_before_it(cast):
    with writing(cast.viewer("pilot"), Action.EDIT_SETUP) as pilot:
        Site.objects.filter(name="A").update(b=Decimal(-300))
        with suppress(ZeroDivisionError), transaction.atomic():
            Participant.objects.update(country="Nowhere")
            audit.record(pilot, "test", "Undone.", Audience.PILOT)
            raise ZeroDivisionError
    assert findings(cast) == []


def test_rows_that_go_with_a_removed_one_are_recorded(artefact_cast):
    setup.remove_participant(artefact_cast.viewer("pilot"), artefact_cast.institute("beta"))
    assert findings(artefact_cast) == []


def test_only_a_table_that_is_written_is_read_and_then_twice(cast):
    pilot = cast.viewer("pilot")
    with CaptureQueriesContext(connection) as queries, writing(pilot, Action.EDIT_SETUP):
        start = len(queries)
        for name in "ABC":
            Site.objects.filter(name=name).update(b=Decimal(-300))
    reads = [each["sql"] for each in queries[start:] if each["sql"].startswith("SELECT")]
    assert ['FROM "comparisons_site"' in sql for sql in reads] == [True, True, False]  # the head
