"""The link of a relative series: from the site, from a KCDB workbook, and in the public index."""

from decimal import Decimal

import pytest
from django.urls import reverse

from apps.evaluations import inputs
from apps.evaluations.snapshot import current_snapshot
from apps.metrology.evaluation import evaluate
from apps.reports import published
from tests.api.calling import Caller, upload
from tests.cast import Cast
from tests.evaluations.pages import rows, soup
from tests.evaluations.steps import evaluated
from tests.evaluations.views.test_artefact import agrees
from tests.evaluations.views.test_simulated_cases import case_of, expected
from tests.reports import steps as reports

MATCHED = {"laboratory:Beta": "Alpha", "series:magnitude": "magnitude"}


def test_the_site_and_its_workbook_give_the_same_link_with_reference_values(artefact_cast):
    cast, earlier = artefact_cast, Cast("artefact", "EARLIER")
    report = reports.publish(earlier)
    client = cast.client("pilot")

    def link():
        return inputs.value_of(cast.viewer("pilot"), "link")

    client.post(f"{cast.url('evaluations:match')}?earlier={earlier.slug}", MATCHED)
    from_the_site = link()
    first = report.run.result.points[0]
    assert float(from_the_site.equivalences[0].reference) == pytest.approx(first.value, abs=first.u)
    client.post(cast.url("evaluations:remove_link"))

    workbook = report.files.get(format="kcdb").file.read()
    address = cast.url("evaluations:upload_earlier")
    page = soup(client.post(address, {"file": upload("kcdb.xlsx", workbook)}))
    held = {each["name"]: each["value"] for each in page.select("main [type=hidden]")}
    held["earlier_comparison"] = page.select_one("[name=earlier_comparison]")["value"]
    wrong = client.post(address, held | MATCHED | {"laboratory:Beta": "Gamma"})
    assert "no results of the laboratory “Gamma”" in wrong.text
    client.post(address, held | MATCHED)
    assert link() == from_the_site

    client.post(cast.url("evaluations:link_correlations"), {"r-0": "0,4"})
    assert {each.r for each in link().equivalences} == {Decimal("0.4")}
    assert "below 1" in client.post(cast.url("evaluations:link_correlations"), {"r-0": "1"}).text
    assert soup(client.get(cast.url("evaluations:link"))).select_one(".error") is None
    [run] = evaluated(cast)
    assert (
        run.result.points[0].link == evaluate(current_snapshot(cast.viewer("pilot"))).points[0].link
    )

    Caller.of(cast, "pilot").upload_earlier_results(file=upload("kcdb.xlsx", workbook))
    assert {each.participant for each in link().equivalences} == {"Pilot Lab", "Alpha", "Beta"}


def test_a_file_that_is_lost_or_unreadable_is_asked_for_again(artefact_cast):
    for data in ({"content": "a"}, {"content": ""}, {"pasted": "a,b\n1,2"}):
        page = artefact_cast.post("pilot", "evaluations:upload_earlier", data=data, follow=True)
        assert soup(page).select_one(".error")
        assert "Read the file" in page.text


@pytest.mark.parametrize("name", ["drift", "loops", "masses", "cylinders"])
def test_the_public_index_has_the_headline_of_each_kind_of_point(db, client, name):
    case = case_of(name)
    [run] = reports.evaluate(case)
    published.record(case.viewer("pilot"), run)
    page = soup(client.get(reverse("reports:history"), {"institute": "Laboratory 2"}))
    right = expected(name, run.method, participant="Laboratory 2")
    if name == "cylinders":
        assert rows(page, "Degrees of equivalence").popitem()[1][3:5] == ["−0.03", "0.17"]
        return
    shown = rows(page, right[0]["series"])
    assert len(shown) == {"drift": 4, "loops": 3, "masses": 2}[name]
    for row, (where, (d, U, *more)) in zip(
        [each for each in right if name == "masses" or each["series"] == right[0]["series"]],
        shown.items(),
        strict=True,
    ):
        assert where.startswith(row["point"] or row["series"])
        assert agrees(d, row["linked_d"] or row["d"])
        assert agrees(U, row["linked_U"] or row["U"])
        if name == "drift":
            assert agrees(more[1], f"{100 * float(row['linked_U']) / float(row['reference']):.6f}")
    assert ("SIMULATED-EARLIER" in page.text) == (name == "drift")
