from django.test import RequestFactory

from apps.comparisons import setup
from apps.comparisons.once import once_a_page, only_reading
from apps.comparisons.pages import page
from apps.comparisons.policy import Action


def test_equal_arguments_share_an_answer_within_one_page_only():
    read = once_a_page(lambda *arguments: object())
    with only_reading():
        first = read([1, 2])
        assert read([1, 2]) is first
        assert read([1]) is not first
    assert read([1, 2]) is not first
    with only_reading():
        assert read([1, 2]) is not first


def test_one_person_never_gets_anothers_answer(cast):
    read = once_a_page(lambda viewer: viewer.participant)
    with only_reading():
        assert [read(cast.viewer(who)).name for who in ("alpha", "beta")] == ["Alpha", "Beta"]


def test_a_post_reads_afresh(cast):
    @page(Action.SEE_SETUP)
    def view(request, viewer):
        return setup.setup_snapshot(viewer) is setup.setup_snapshot(viewer)

    def shares(method):
        request = RequestFactory().generic(method, "/")
        request.user = cast.users["pilot"]
        return view(request, cast.comparison.slug)

    assert shares("GET")
    assert not shares("POST")
