"""A published Draft B through the committee's review and a revision, in Chromium."""

import subprocess
import sys

import pytest

from tests.cast import PASSWORD
from tests.processes import chromium, launched
from tests.test_whole_path import Person, answer_draft

FILL = """
import django
django.setup()
from tests.cast import Cast
from tests.reports.steps import publish
from tests.submissions.steps import submit, submit_budget
cast = Cast()
publish(cast)
submit(cast, "alpha", 3, reason="A slip in the height.")
submit_budget(cast, "alpha", reason="To go with it.")
"""


def signed_in(browser, site, errors, who):
    person = Person(browser, errors)
    person.page.goto(f"{site.url}/accounts/login/?next=/comparisons/test-k1/")
    person.page.fill("[name=login]", f"{who}@example.org")
    person.page.fill("[name=password]", PASSWORD)
    person.page.press("[name=password]", "Enter")
    person.sees("Latest report")
    return person


@pytest.mark.browser
def test_a_published_draft_b_is_revised(tmp_path):
    errors = []
    with chromium() as browser, launched("serve", tmp_path) as site:
        own = {"KEYCOMP_DATA_DIR": str(tmp_path), "DJANGO_SETTINGS_MODULE": "apps.config.settings"}
        subprocess.run([sys.executable, "-c", FILL], env=site.environment | own, check=True)
        pilot, alpha, beta, reviewer = (
            signed_in(browser, site, errors, who) for who in ("pilot", "alpha", "beta", "reviewer")
        )
        public = Person(browser, errors)

        reviewer.follow("Read the report", "Comment on")
        reviewer.fill({"Comment": "Please check Alpha's height."})
        reviewer.press("Post comment")
        reviewer.sees("Your comment is posted")
        for person in (beta, pilot):
            person.follow("Agree or object to 2 proposed changes")
            person.page.get_by_label("We agree to the ticked changes").check()
            person.press("Answer for our institute")
            person.sees("answers are recorded")

        pilot.tab("Evaluation")
        pilot.press("Evaluate")
        pilot.sees("Degrees of equivalence")
        pilot.release("Circulate a revised Draft B")
        pilot.sees("979622703.50")
        public.page.goto(f"{site.url}/comparisons/test-k1/reports/")
        public.sees("Draft B, version 1")
        assert "version 2" not in public.page.content()

        pilot.page.get_by_role("radio", name="Approve", exact=True).check()
        pilot.press("Send the answer")
        for person in (alpha, beta):
            answer_draft(person, "Approve")
        pilot.release("Publish the revised Draft B")
        public.page.reload()
        public.sees("Draft B, version 1 public replaced")
        public.follow("Read the report")
        public.sees("A slip in the height.")
    assert errors == []
    assert "Traceback" not in "".join(site.output)
