import pytest
from django.core.files.storage import default_storage
from django.db.models import QuerySet

from apps.comparisons import audit, protocol
from apps.comparisons.models import Audience, AuditEntry, ProtocolVersion
from apps.comparisons.stages import Stage
from apps.records.base import ImmutableError
from tests.cast import PEOPLE


def unguarded(model):
    """What somebody with access to the database can do."""
    return QuerySet(model)


def problems(cast):
    return " ".join(audit.verify(cast.comparison))


def test_an_untouched_trail_verifies(cast):
    protocol.issue(cast.viewer("pilot"), "protocol.pdf", b"%PDF")
    assert problems(cast) == ""
    assert audit.has_link(cast.comparison, audit.head(cast.comparison))


def test_the_trail_is_append_only(cast):
    entry = AuditEntry.objects.first()
    for change in (entry.save, entry.delete, AuditEntry.objects.all().delete):
        with pytest.raises(ImmutableError):
            change()
    with pytest.raises(ImmutableError):
        cast.comparison.audit_entries.update(text="")


def test_a_changed_entry_shows_even_with_its_hash_made_again(cast):
    row = unguarded(AuditEntry).filter(number=2)
    row.update(text="Nothing happened.")
    assert problems(cast) == "Entry 2 was changed."
    row.update(sha256=row.get().digest())
    assert problems(cast) == "The chain is broken before entry 3."


def test_a_chain_cut_short_shows(cast):
    unguarded(AuditEntry).filter(pk=AuditEntry.objects.first().pk).delete()
    assert "does not end at its recorded head" in problems(cast)


def test_a_changed_file_and_a_removed_record_show(cast):
    version = protocol.issue(cast.viewer("pilot"), "protocol.pdf", b"%PDF")
    with default_storage.open(version.file.path, "wb") as file:
        file.write(b"another")
    assert "missing or was changed" in problems(cast)
    unguarded(ProtocolVersion).delete()
    assert "recorded is gone" in problems(cast)


@pytest.mark.parametrize(
    ("audience", "readers"),
    [
        (Audience.PEOPLE, {"pilot", "alpha", "beta", "organiser", "reviewer", "administrator"}),
        (Audience.MEMBERS, {"pilot", "alpha", "beta", "organiser", "reviewer"}),
        (Audience.DISCUSSION, {"pilot", "alpha", "beta"}),
        (Audience.PROGRESS, {"pilot", "alpha", "organiser", "reviewer"}),
        (Audience.INSTITUTE, {"pilot", "alpha"}),
        (Audience.PILOT, {"pilot"}),
    ],
)
def test_each_role_reads_its_part(cast, audience, readers):
    cast.jump_to(Stage.DRAFT_A)
    audit.record(
        cast.viewer("pilot"), "test", "PLANTED", audience, participant=cast.institute("alpha")
    )
    assert {
        who for who in PEOPLE if "PLANTED" in cast.get(who, "comparisons:audit").text
    } == readers


def test_opening_blind_data_is_recorded_once_a_visit_and_shown_to_its_owner(cast):
    cast.jump_to(Stage.EVALUATION)
    for _ in range(2):
        audit.record_opening(cast.viewer("pilot"), "the results of Alpha", cast.institute("alpha"))
    audit.record_opening(cast.viewer("alpha"), "the results of Alpha", cast.institute("alpha"))
    assert cast.get("alpha", "comparisons:audit").text.count("Opened the results") == 1
    assert "Opened the results" not in cast.get("beta", "comparisons:audit").text
