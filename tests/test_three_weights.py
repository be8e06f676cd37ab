"""A comparison of three weights, one value each, from its set-up to Draft A."""

import re
from datetime import date

from bs4 import BeautifulSoup

from apps.comparisons.designs import artefact
from apps.comparisons.models import Measurand, Series
from apps.comparisons.stages import Stage
from apps.reports import protocol
from apps.submissions.entry import Entry
from apps.submissions.results import submit_results
from tests.evaluations.steps import evaluate
from tests.evaluations.views.test_simulated_cases import walk
from tests.planning.steps import plan_circulation
from tests.reports import steps as reports
from tests.submissions import steps as submissions

WEIGHTS = ("1 kg", "200 g", "50 g")


def mentions(page):
    main = BeautifulSoup(page, "html.parser").main
    return re.findall(r".{0,40}\bpoint.{0,40}", main.get_text(" ") if main else "", re.IGNORECASE)


def test_nobody_meets_the_word_point(artefact_cast):
    cast, pilot = artefact_cast, artefact_cast.viewer("pilot")
    Series.objects.all().delete()
    Measurand.objects.update(point_name="point", point_unit="", point_texts=[])
    for key in WEIGHTS:
        artefact.save_series(pilot, key=key, artefact=key, quantity="mass", unit="mg")
    plan_circulation(cast, date(2026, 1, 5))
    met = mentions(reports.page_of(reports.finish(protocol.preview(pilot))))

    def look_around(*people):
        for who in people:
            for page in walk(cast.client(who), cast.comparison.get_absolute_url()):
                # But for the form that asks for points, and the trail of the cast's first set-up.
                if not (path := page.request["PATH_INFO"]).endswith(("/set-up/points/", "/audit/")):
                    met.extend(f"{path}: {words}" for words in mentions(page.text))

    cast.jump_to(Stage.MEASUREMENT)
    for shift, who in enumerate(submissions.MEASURING):
        rows = [
            {"series": key, "value": f"{shift**3 / 10 + 0.2:.2f}", "U": "0.2"} for key in WEIGHTS
        ]
        instrument = submissions.instrument(cast, who)
        submit_results(cast.viewer(who), instrument, Entry(rows=rows), acknowledged=True)
    look_around("alpha")
    cast.jump_to(Stage.EVALUATION)
    runs = evaluate(cast, "weighted-mean", "lcs")
    assert runs[0].head.suspects
    look_around("pilot")
    met += mentions(reports.page_of(reports.release_draft_a(cast, runs)))
    assert not met, "\n".join(dict.fromkeys(met))
