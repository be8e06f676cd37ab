"""Two futures of one comparison that differ only in Beta's results look alike to the others."""

import re
from difflib import unified_diff

import pytest

from apps.comparisons.models import AuditEntry
from apps.comparisons.models.audit import AuditQuerySet
from apps.planning import reminders
from apps.reports.models import Kind
from apps.submissions.budgets.submitting import accept_as_document, submit_budget
from tests.blindness import deliveries, gravimetry, preparing, story
from tests.blindness.asking import Caller, undone
from tests.blindness.promises import nothing
from tests.blindness.reading import steady
from tests.blindness.routes import AddressBook, all_routes
from tests.blindness.turns import DESIGNS, TIMELESS, exists_in
from tests.blindness.who_sees import Sort, audience
from tests.blindness.world import lasting_world
from tests.cast import sent_mail
from tests.evaluations.steps import evaluate
from tests.reports.steps import preview, publish
from tests.submissions import steps

pytestmark = pytest.mark.django_db
OTHERS = ("alpha", "organiser", "reviewer", "administrator", "public")
OUTSIDE = ("administrator", "public")
ROUTES = [r for r in all_routes() if "GET" in r.methods and not TIMELESS.match(r.pattern)]


@pytest.fixture(scope="module", params=DESIGNS)
def world(request, django_db_setup, django_db_blocker):
    with lasting_world(request.param, django_db_blocker) as world:
        for chapter in (preparing.prepare, preparing.register, preparing.open_submissions):
            chapter(world)
        sent_mail()
        yield world


def in_line(world):
    deliveries.results(world, "beta")
    deliveries.budget(world, "beta")
    yield
    story.close(world)
    [run] = evaluate(world)
    assert run.not_equivalent == 0
    yield


def an_outlier(world):
    """With other figures, files, warnings and versions, and a budget that is only a document."""
    deliveries.results(world, "beta", offset=300)
    deliveries.results(world, "beta", offset=40)
    deliveries.budget(world, "beta")
    gravimetry.answer(world, "beta")
    instrument = steps.instrument(world, "beta")
    files = [("budget.pdf", b"%PDF-1.7")]
    budget = submit_budget(world.viewer("beta"), instrument, files=files, acknowledged=True)
    for row in (budget, budget.files.get()):
        world.label(row, Sort.ORIGINAL, "beta")
    yield
    story.close(world)
    accept_as_document(world.viewer("pilot"), budget, "Complete.")
    [run] = evaluate(world)
    assert run.not_equivalent > 0
    world.label(steps.send_notice(world, "beta"), Sort.HISTORY, "beta")
    deliveries.results(world, "beta", reason="A slip.", offset=20)
    deliveries.budget(world, "beta", reason="To go with the correction.")
    world.label(steps.send_notice(world, "beta", days=3), Sort.HISTORY, "beta")
    story.exclude(world, "beta", "An outlier.")
    gravimetry.correct(world, "beta", Sort.REPORTED)
    story.fail_a_job(world, ValueError())
    world.label(preview(world, Kind.DRAFT_A, evaluate(world)), Sort.UNRELEASED)
    yield


def received(world, people, routes):
    """Every answer and letter that these people get, but for refusals and rows hidden from them."""
    book, got = AddressBook(world), {}
    stage, sealed = world.comparison.stage, world.institute("pilot").sealed_at is not None
    kept = world.comparison.keep_draft_b_to_members
    addresses = [book.of(route) for route in routes if exists_in(world.design, route)]
    for who in people:
        with Caller(world, who).calling() as caller:
            for ours in filter(None, addresses):
                if caller.is_stopped_by_the_guard("GET", ours[0].url):
                    continue
                for one in ours:
                    if not one.label or who in audience(one.label, stage, sealed=sealed, kept=kept):
                        text = re.sub(r"content-length: \d+", "", caller.ask("GET", one.url).text)
                        got[stage, who, one.url] = steady(text)
    reminders.send_due()
    letters = sent_mail()
    for who in people:
        own = [f"{one.subject}\n{one.body}" for one in letters if world.addressee(one) == who]
        got[stage, who, "mail"] = steady("\n".join(own).lower())
    return got


def differences(world, routes, pair=(in_line, an_outlier), watchers=(["pilot"], OTHERS)):
    futures = []
    for future in pair:
        with undone():
            got = {}
            # Until it has sealed, the pilot is one of the others.
            for _, people in zip(future(world), watchers, strict=True):
                got |= received(world, people, routes)
            futures.append(got)
    first, second = futures
    # Most routes stop the public at the guard, before any row is read.
    assert len(first) > (50 if watchers == [OUTSIDE] else len(routes))
    return {
        key: "\n".join(unified_diff(one.splitlines(), other.splitlines(), n=0))[:1000]
        for key in first.keys() | second.keys()
        if (one := first.get(key, "")) != (other := second.get(key, ""))
    }


def test_nothing_that_the_others_receive_depends_on_a_hidden_result(world):
    nothing([f"{key}\n{diff}" for key, diff in differences(world, ROUTES).items()])


def _released(world, offset):
    deliveries.results(world, "beta", offset=offset)
    story.close(world)
    draft_b = publish(world)
    for version in world.comparison.report_versions.all():
        world.label(version, Sort.PUBLISHED if version.is_public else Sort.DRAFT)
    return draft_b


def test_the_public_cannot_tell_that_draft_b_is_being_revised(world):
    def unrevised(world):
        yield

    def revised(world):
        story.revise(world, draft_b)
        yield

    with undone():
        world.set(keep_draft_b_to_members=False)
        draft_b = _released(world, 0)
        sent_mail()
        found = differences(world, ROUTES, (unrevised, revised), [OUTSIDE])
    nothing([f"{key}\n{diff}" for key, diff in found.items()])


def test_nothing_public_depends_on_a_draft_b_that_is_kept_to_members(world):
    def with_offset(offset):
        def future(world):
            world.set(keep_draft_b_to_members=True)
            _released(world, offset)
            yield

        return future

    found = differences(world, ROUTES, (with_offset(0), with_offset(40)), [OUTSIDE])
    nothing([f"{key}\n{diff}" for key, diff in found.items()])


def test_a_leak_that_holds_no_value_is_caught(world, monkeypatch):
    """A count of the trail's entries tells of replacements, runs and notices."""
    monkeypatch.setattr(
        AuditQuerySet, "count", lambda rows: len(AuditEntry.objects.all()), raising=False
    )
    routes = [route for route in ROUTES if route.pattern.endswith("/audit/")]
    told = {(who, url[:5]) for _, who, url in differences(world, routes)}
    assert ("administrator", "/api/") in told
