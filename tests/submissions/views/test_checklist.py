from apps.submissions.views import checklist


def test_all_institutes_are_listed_a_page_at_a_time(closed, monkeypatch):
    monkeypatch.setattr(checklist, "_INSTRUMENTS_ON_A_PAGE", 2)
    first = closed.get("pilot", "submissions:overview")
    second = first.client.get(closed.url("submissions:overview"), {"page": 2})

    rows = [*first.context["rows"], *second.context["rows"]]
    assert [row["instrument"].name for row in rows] == ["AG-P", "AG-A", "AG-B"]
    assert all(row["submissions"][1].instrument == row["instrument"] for row in rows)
    assert "Page 1 of 2" in first.text
