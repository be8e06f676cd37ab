from datetime import timedelta

from apps.comparisons import audit, sealing
from tests.planning.steps import due_in, extend
from tests.submissions import steps


def test_an_extension_afterwards_lifts_late_everywhere_but_in_the_record(cast, gravimeter):
    day = due_in(cast, "annex_b", -2)
    results = steps.submit(cast, "alpha")
    sealing.seal(cast.viewer("pilot"))
    pages = [
        ("organiser", "planning:deadlines"),
        ("organiser", "submissions:receipts"),
        ("pilot", "submissions:overview"),
        ("alpha", "submissions:index"),
        ("alpha", "submissions:submission", results.pk),
        ("alpha", "submissions:receipt", results.pk),
    ]
    assert [page for page in pages if ">late<" not in cast.get(*page).text] == []

    extend(cast, "alpha", "annex_b", day + timedelta(days=5))

    assert [page for page in pages if ">late<" in cast.get(*page).text] == []
    assert "extended since" in cast.get(*pages[-1]).text
    assert cast.get("alpha", "submissions:record", results.pk).getvalue().count(b'"late": true')
    assert list(audit.verify(cast.comparison)) == []
