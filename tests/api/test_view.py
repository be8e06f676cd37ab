"""What holds for every operation: callers, the policy, and refusals."""

from uuid import uuid4

import pytest
from django.urls import get_resolver

from apps.api.callers import Throttle
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.pages.routes import Site
from tests.api.calling import Caller, causes, operations, upload
from tests.submissions import steps


def test_a_revoked_token_is_refused_even_where_the_public_is_not(cast):
    alpha = Caller.of(cast, "alpha")
    assert alpha.get_me()["comparisons"][0]["participant"] == "Alpha"
    cast.client("alpha").post(f"/accounts/tokens/{alpha.user.tokens.get().pk}/revoke/")
    assert alpha.get_comparison(expect=401)["code"] == "unauthenticated"
    assert alpha.send("get_me")["WWW-Authenticate"] == "Token"


def test_a_removed_member_loses_everything_at_once(cast):
    pilot, alpha = Caller.of(cast, "pilot", "alpha")
    cast.jump_to(Stage.MEASUREMENT)
    instrument = steps.register(cast, "alpha")
    [submission] = alpha.list_submissions()
    pilot.remove_member(next(m for m in pilot.list_members() if m["participant"] == "Alpha"))
    alpha.get_submission(submission, expect=404)
    alpha.withdraw_instrument(instrument.pk, expect=404)
    assert alpha.get_me()["comparisons"] == []


def test_a_session_is_no_token(cast):
    address = Caller.of(cast, "pilot").address("list_members")
    assert cast.client("pilot").get(address).status_code == 404


def test_the_public_gets_the_summary_and_the_dates(cast):
    public = Caller.of(cast, "public")
    [listed] = public.list_comparisons(identifier="test-k1")
    assert public.client.get(listed["url"]).json() == listed
    assert public.client.get(public.get_index()["comparisons"]).json()["count"] == 1
    assert public.list_deadlines()[0]["milestone"] == "protocol_approval"
    public.get_me(expect=404)


def test_each_operation_is_closed_to_whom_its_action_is_closed(cast):
    cast.jump_to(Stage.MEASUREMENT)
    absent = Caller(None, "no-such-comparison").get_comparison(expect=404)
    for who in ("public", "alpha", "administrator"):
        caller, viewer, refused = Caller.of(cast, who), cast.viewer(who), 0
        for name, (method, _, _) in operations().items():
            action = get_resolver().resolve(caller.address(name, uuid4())).func.actions[method]
            assert isinstance(action, Action | Site)
            if isinstance(action, Action) and not viewer.can(action):
                answer, refused = caller.send(name, uuid4()), refused + 1
                assert answer.status_code == 409 or answer.json() == absent, name
        assert refused > 70


def test_a_hidden_id_is_refused_as_an_absent_one(cast, artefact_cast):
    cast.jump_to(Stage.MEASUREMENT)
    alpha, pilot = Caller.of(cast, "alpha", "pilot")
    theirs = steps.register(cast, "beta")
    hidden = theirs.submissions.get().pk
    for name in ("get_submission", "get_receipt", "download_record"):
        assert alpha.call(name, hidden, expect=404) == alpha.call(name, uuid4(), expect=404)
    alpha.submit_results(theirs.pk, observations="not even a list", expect=404)
    assert alpha.list_submissions(instrument_id=theirs.pk) == []
    elsewhere, nowhere = (
        pilot.invite(email="a@example.org", participant_id=str(pk), expect=400)
        for pk in (artefact_cast.institute("alpha").pk, uuid4())
    )
    assert elsewhere == nowhere
    options = [
        alpha.client.options(alpha.address("get_submission", pk)) for pk in (hidden, uuid4())
    ]
    assert [each.status_code for each in options] == [405, 405]
    assert options[0].content == options[1].content


def test_the_other_designs_operations_do_not_exist(cast):
    Caller.of(cast, "pilot").list_series(expect=404)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (b'{"name": "D", "b": NaN}', "NaN is not a number"),
        (b'{"name": "D", "b": "Infinity"}', "not a number"),
        (b'{"name": "D", "b": 1e999}', "outside the range"),
        (b'{"name": "D", "b": 1e99999999999999999999}', "out of all range"),
        (b'{"name": "D", "b": true}', "Give a number"),
        (b'{"name": "D", "b": -300, "b": -301}', "twice"),
        (b'{"name": "D", "b": -300, "ub": 1}', "no such field"),
        (b'{"name": "D", "b": -300, "\\ud800": 1}', "not printable"),
        (b'{"name": "\\u0000", "b": -300}', "Null characters"),
        (b'{"name": "a", "b": -300}', "exists already"),
        (b'{"name": "D", "b": 3}', "with its sign"),
        (b"{", "not JSON"),
        (b"\xff\xff\xff", "not UTF-8"),
        (b"[" * 100_000, "nesting"),
        (b"null", "JSON object"),
        (b"", "required"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_bad_input_is_refused_with_its_cause(cast, body, cause):
    pilot = Caller.of(cast, "pilot")
    answer = pilot.client.post(pilot.address("add_site"), body, "application/json")
    assert (answer.status_code, answer.json()["code"]) == (400, "invalid")
    assert cause in causes(answer.json())
    assert cast.comparison.sites.count() == 3


def test_a_form_neither_invents_a_flag_nor_drops_a_value(cast):
    pilot = Caller.of(cast, "pilot")
    added = pilot.client.post(pilot.address("add_participant"), {"name": "Gamma"})
    assert added.json()["nmi_or_di"]
    pilot.issue_protocol(file=[upload("a.pdf", "a"), upload("b.pdf", "b")], expect=400)


def test_lists_come_in_pages(cast):
    pilot = Caller.of(cast, "pilot")
    first = pilot.send("list_sites", page_size=2).json()
    second = pilot.client.get(first["next"]).json()
    assert [site["name"] for site in first["results"] + second["results"]] == ["A", "B", "C"]
    assert (first["count"], second["next"]) == (3, None)
    pilot.list_sites(page=9, expect=404)


def test_each_person_is_throttled_apart(cast, monkeypatch):
    monkeypatch.setattr(Throttle, "THROTTLE_RATES", {"api": "2/minute"})
    alpha, beta = Caller.of(cast, "alpha", "beta")
    answers = [alpha.send("get_comparison") for _ in range(3)]
    assert [each.status_code for each in answers] == [200, 200, 429]
    assert 0 < int(answers[2]["Retry-After"]) <= 60
    beta.get_comparison()


def test_a_fault_of_the_site_is_json_too_and_quotes_nothing(cast, client, monkeypatch):
    def fail(*arguments):
        raise ValueError("979622743.1")

    monkeypatch.setattr("apps.api.view.viewer_of", fail)
    client.raise_request_exception = False
    answer = client.get(f"/api/v1/comparisons/{cast.slug}/")
    assert (answer.status_code, answer.json()["code"]) == (500, "server-error")
    assert "979622743" not in answer.text
