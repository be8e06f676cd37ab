"""Each test plants one fault, and the sweep must find it."""

from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path

from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.config.urls import handler404, urlpatterns  # noqa: F401
from apps.mail import outbox
from apps.records.downloads import attachment
from apps.submissions.models import Submission
from apps.submissions.models.submission import SubmissionQuerySet
from tests.blindness import story
from tests.blindness.reading import passage_with
from tests.blindness.routes import all_routes
from tests.blindness.sweep import Sweep
from tests.blindness.world import lasting_world
from tests.cast import sent_mail

pytestmark = [pytest.mark.django_db, pytest.mark.urls(__name__)]


@page(Action.SEE_SETUP)
def export(request, viewer):
    with ZipFile(archive := BytesIO(), "w", ZIP_DEFLATED) as bundle:
        bundle.writestr("all.txt", "".join(row.content for row in Submission.objects.all()))
    return attachment("all.zip", archive.getvalue())


@page(Action.SEE_SETUP)
def forbidden(request, viewer, submission_id):
    get_object_or_404(Submission, pk=submission_id)
    return HttpResponse(status=403)


@page(Action.SEE_SETUP)
def careless(request, viewer):
    if request.method == "POST":
        viewer.comparison.save()
    return HttpResponse(f'<p title="{viewer.comparison.title}" onclick="go()">')


urlpatterns = [
    *urlpatterns,
    path("forgotten/", lambda request: HttpResponse(), name="forgotten"),
    path("<slug:slug>/numbered/<int:number>/", careless, name="numbered"),
    path("<slug:slug>/export/", export, name="export"),
    path("<slug:slug>/forbidden/<uuid:submission_id>/", forbidden, name="forbidden"),
    path("<slug:slug>/careless/", careless, name="careless"),
]


@pytest.fixture(scope="module")
def world(django_db_setup, django_db_blocker):
    with lasting_world("network", django_db_blocker) as world:
        for chapter in story.CHAPTERS[:3]:
            chapter(world)
        sent_mail()
        yield world


def found(world, kind, *names):
    sweep = Sweep(world, [route for route in all_routes() if route.name in names])
    sweep.run(["alpha"])
    return "\n".join(sweep.found(kind))


def test_a_route_that_nobody_classified_or_that_cannot_be_filled(world):
    faults = found(world, "route", "forgotten", "numbered")
    assert "(/forgotten/): nobody classified it" in faults
    assert "<int:number>/): the sweep cannot fill" in faults


@pytest.mark.parametrize("name", ["submissions:submission", "api:get_submission"])
def test_a_visible_to_that_shows_too_much(world, monkeypatch, name):
    assert not found(world, "leak", name)
    monkeypatch.setattr(SubmissionQuerySet, "visible_to", lambda rows, viewer: rows.all())
    assert "beta result (beta history)" in found(world, "leak", name)


def test_a_value_inside_an_archive(world):
    assert "beta budget (beta result)" in found(world, "leak", "export")


def test_the_seconds_of_a_time_are_not_taken_for_a_planted_value():
    time = '"at": "2026-04-01t15:00:20.125147z"'
    assert not passage_with("0.125147", time)
    assert passage_with("0.125147", f'{time}, "value": 0.125147').endswith('"value": 0.125147')


def test_a_refusal_that_tells_hidden_from_absent(world):
    assert "GET tells beta history from one" in found(world, "existence", "forbidden")


def test_a_change_by_somebody_who_may_only_read(world):
    assert "POST was let through" in found(world, "change", "careless")


def test_text_that_becomes_markup(world):
    faults = found(world, "hazard", "careless")
    assert "users' text became markup" in faults
    assert "an inline handler" in faults


def test_a_value_in_a_letter_even_to_its_owner(world):
    value = world.current["beta", "results"][0]
    outbox.send_text(["beta@example.org"], "Your receipt", value)
    assert "the mail's carriers" in found(world, "leak")
