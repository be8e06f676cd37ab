"""The places where blind review systems have leaked, one by one."""

import json
import re
from urllib.parse import quote

import pytest
from django.conf import settings
from django.core.files.storage import default_storage

from apps.comparisons import setup
from apps.comparisons.models import Role
from apps.jobs.models import Job
from apps.metrology.errors import InputError
from apps.records.models import StoredFile
from apps.submissions import instruments, notices, results
from apps.submissions.entry import Entry
from apps.submissions.models import Kind
from tests.blindness import story
from tests.blindness.asking import Caller
from tests.blindness.reading import steady
from tests.blindness.routes import ABSENT, all_routes
from tests.blindness.who_sees import Sort
from tests.blindness.world import lasting_world
from tests.cast import Cast, sent_mail
from tests.submissions import steps

pytestmark = pytest.mark.django_db


@pytest.fixture(scope="module")
def world(django_db_setup, django_db_blocker):
    """At Evaluation: Beta has replaced its results, had two notices, and corrected them."""
    with lasting_world("network", django_db_blocker) as world:
        for chapter in story.CHAPTERS[:4]:
            chapter(world)
        yield world


def ask(world, who, address, method="GET"):
    """`address` is whole, or lies under the comparison's in the API."""
    url = address if address.startswith("/") else f"/api/v1/comparisons/{world.slug}/{address}"
    with Caller(world, who).calling() as caller:
        return caller.ask(method, url)


def betas(world, answer):
    """Those of Beta's planted results, files and history that the answer holds."""
    sorts = (Sort.RESULT, Sort.ORIGINAL, Sort.HISTORY)
    return [
        world.meanings[text]
        for text, label in world.planted.items()
        if label.owner == "beta" and label.sort in sorts and text in answer.text
    ]


def results_of(world, who):
    """The newest first."""
    return list(world.institute(who).submissions.filter(kind=Kind.RESULTS))


def addresses_of(world, submission):
    file = submission.files.get()
    return [
        world.url("submissions:submission", submission.pk),
        world.url("submissions:file", file.pk),
        f"submissions/{submission.pk}/",
        f"originals/{file.pk}/",
    ]


def test_an_address_that_an_organiser_kept_dies_with_the_version(world):
    current, *_, first = results_of(world, "beta")
    assert all(betas(world, ask(world, "receiver", url)) for url in addresses_of(world, current))
    assert {ask(world, "receiver", url).status for url in addresses_of(world, first)} == {404}
    assert all(betas(world, ask(world, "beta", url)) for url in addresses_of(world, first))


def test_a_stored_file_has_no_address_of_its_own(world):
    stored = results_of(world, "beta")[0].originals[0]
    for prefix in ("/static/", "/static/files/", "/static/../files/", "/media/", "/files/", "/"):
        assert ask(world, "beta", prefix + stored.path).status == 404
    assert not any(
        default_storage.path(stored.path).startswith(str(folder))
        for folder in settings.STATICFILES_DIRS
    )
    assert all(re.fullmatch("[0-9a-f/]+", one.path) for one in StoredFile.objects.all())


def test_filters_and_counts_answer_for_beta_as_for_nobody(world):
    beta = world.institute("beta")
    for name, key in {
        "participant_id": beta.pk,
        "instrument_id": beta.instruments.get(removed=False).pk,
    }.items():
        hidden, absent = (ask(world, "alpha", f"submissions/?{name}={k}") for k in (key, ABSENT))
        assert hidden.content == absent.content
        assert json.loads(ask(world, "pilot", f"submissions/?{name}={key}").content)["count"] > 3
    own = world.institute("alpha").submissions.count()
    assert json.loads(ask(world, "alpha", "submissions/?page_size=1").content)["count"] == own
    assert json.loads(ask(world, "alpha", "notices/").content)["count"] == 0


@pytest.mark.parametrize("who", ["alpha", "organiser"])
def test_there_is_no_search_sorting_or_expansion_to_ask_questions_with(world, who):
    value = world.current["beta", "results"][0]
    query = f"?search={value}&q={value}&content__contains={value}&ordering=-content&expand=content"
    for url in ("receipts/", "instruments/", "audit/", world.url("submissions:receipts")):
        plain, asked = ask(world, who, url), ask(world, who, url + query)
        assert plain.status == 200
        assert steady(asked.content.decode().lower()) == steady(plain.content.decode().lower())


def test_the_public_search_finds_nothing_unpublished(world):
    name = quote(world.institute("beta").name)  # its instrument's too
    for field in ("institute", "instrument"):
        assert ask(world, "public", f"/published/results/?{field}={name}").status == 404
    assert json.loads(ask(world, "public", "/api/v1/published-results/").content)["count"] == 0


def test_nested_data_tells_an_organiser_nothing_of_the_history(world):
    address = f"submissions/{results_of(world, 'beta')[0].pk}/"
    received, own = (json.loads(ask(world, who, address).content) for who in ("receiver", "beta"))
    assert received["observations"] == own["observations"]
    assert (received["receipt"], received["history"]) == (None, None)
    assert own["history"]["differences"]


def test_options_describes_no_part_of_the_api(world):
    routes = [route for route in all_routes() if hasattr(route.view, "actions")]
    with Caller(world, "alpha").calling() as caller:
        for route in routes:
            url = re.sub("<[^>]*>", ABSENT, route.pattern.replace("<slug:slug>", world.slug))
            assert caller.ask("OPTIONS", url).status == 405, route


def test_a_form_offers_only_the_institutes_own_choices(world):
    for who, offered in {"alpha": False, "pilot": True}.items():
        answer = ask(world, who, world.url("comparisons:invite"))
        assert answer.status == 200
        assert (str(world.institute("beta").pk) in answer.text) == offered


def test_bulk_exports_hold_only_what_the_person_may_open(world):
    workbook = f"instruments/{steps.instrument(world, 'alpha').pk}/results/workbook/"
    assert ask(world, "alpha", workbook).content.startswith(b"PK")
    for url in (workbook, "submissions/?page_size=1000", world.url("planning:schedule_file")):
        answer = ask(world, "alpha", url)
        assert (answer.status, betas(world, answer)) == (200, [])
    everything = f"evaluation/runs/{world.runs[0].pk}/result/"
    assert [ask(world, who, everything).status for who in ("pilot", "receiver")] == [200, 404]


def test_errors_and_warnings_about_ones_own_results_ignore_the_others(world):
    """Were they checked against the others', a laboratory could home in on the reference value."""
    world.set(stage="measurement")
    warnings = [steps.submit(world, "alpha", offset).warnings for offset in (0, 60, -60)]
    assert warnings[0] == warnings[1] == warnings[2]
    rows = steps.rows(world, "beta")
    with pytest.raises(InputError) as refusal:
        results.submit_results(
            world.viewer("alpha"), steps.instrument(world, "alpha"), Entry(rows=rows)
        )
    assert not [text for text in world.planted if text in str(refusal.value.messages).lower()]


def test_jobs_tell_of_results_to_the_pilot_alone(world):
    crashed, refused = Job.objects.filter(comparison_id=world.id, state="failed")
    assert "zqx" in ask(world, "pilot", refused.get_absolute_url()).text
    assert not betas(world, ask(world, "pilot", crashed.get_absolute_url()))
    for who in ("receiver", "reviewer"):
        assert ask(world, who, refused.get_absolute_url()).status == 404
        assert json.loads(ask(world, who, "jobs/").content)["count"] == 0


def test_an_organiser_who_also_measures_receives_nothing_before_sealing(world):
    world.join("alpha", Role.ORGANISER)
    world.set(organiser_receives_results=True)
    address = world.url("submissions:submission", results_of(world, "beta")[0].pk)
    assert world.client("organiser").get(address).status_code == 200
    assert world.client("alpha").get(address).status_code == 404
    world.comparison.memberships.filter(user=world.users["alpha"], role=Role.PARTICIPANT).update(
        ended_at=world.comparison.created_at
    )
    assert world.client("alpha").get(address).status_code == 404


def test_a_role_in_another_comparison_opens_nothing_here(world):
    for url in addresses_of(world, results_of(world, "beta")[0]):
        url = url if url.startswith("/") else f"/api/v1/comparisons/{world.slug}/{url}"
        for slug in (world.slug, world.elsewhere.slug):
            assert ask(world, "outsider", url.replace(world.slug, slug)).status == 404


def test_a_superuser_is_an_administrator_and_no_more(world):
    assert ask(world, "administrator", "/administration/").status == 200
    for url in ("/admin/", *addresses_of(world, results_of(world, "beta")[0])):
        assert ask(world, "administrator", url).status == 404


def test_a_removed_members_session_token_and_calendar_are_empty(world):
    for url in addresses_of(world, results_of(world, "beta")[0]):
        assert ask(world, "removed", url).status == 404
    feed = "/calendar/{calendar}/keycomp.ics"
    assert "vevent" in ask(world, "beta", feed).text
    assert "vevent" not in ask(world, "removed", feed).text


def test_a_signed_report_fixes_the_pilots_blindfold_as_results_do(world):
    cast = Cast(identifier="SIGNED-K1")
    cast.jump_to("measurement")
    report = [("report.pdf", b"%PDF")]
    instruments.attach_report(cast.viewer("beta"), steps.instrument(cast, "beta"), report)
    with pytest.raises(InputError, match="cannot change now"):
        setup.save_participant(cast.viewer("pilot"), cast.institute("pilot"), measures=False)
    with pytest.raises(InputError, match="cannot change now"):
        setup.change_settings(cast.viewer("pilot"), organiser_receives_results=True)


def test_only_the_laboratory_and_the_pilot_get_mail_about_a_notice(world):
    sent_mail()
    notices.confirm(world.viewer("beta"), steps.send_notice(world, "beta", days=3))
    assert {world.addressee(letter) for letter in sent_mail()} == {"beta", "pilot"}
