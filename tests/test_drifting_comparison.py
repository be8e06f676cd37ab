"""The simulated drifting, linked comparison from an empty site to Draft B, in Chromium."""

import csv
import re

import pytest
from playwright.sync_api import expect

from apps.examples import CASES
from apps.metrology.rounding import format_number, round_pair
from tests.processes import chromium, launched
from tests.test_whole_path import Person, answer_draft

CASE = CASES / "simulated-drift"
LABORATORIES = [f"Laboratory {number}" for number in range(1, 7)]


def linked(name, point):
    """The linked d and U that the independent implementation gives, as a page rounds them."""
    with (CASE / "expected/generalised-mean.csv").open() as file:
        [row] = (r for r in csv.DictReader(file) if (r["participant"], r["point"]) == (name, point))
    return list(map(format_number, round_pair(float(row["linked_d"]), float(row["linked_U"]))))


def set_up(pilot):
    pilot.tab("Set-up")
    pilot.follow("Edit settings")
    pilot.page.get_by_label("Default method").select_option("generalised-mean")
    pilot.page.locator("[name=require_budget]").uncheck()
    pilot.page.get_by_label("The results are simulated").check()
    pilot.press("Save settings")
    pilot.follow("List them")
    pilot.fill({"What varies": "frequency", "Its unit": "Hz", "Points": "10; 160; 5000; 10000"})
    pilot.press("Save points")
    pilot.follow("Add a series")
    series = {"Short name": "magnitude", "Artefact": "Accelerometer", "Quantity": "magnitude"}
    pilot.fill(series | {"Unit": "fC/(m/s²)"})
    pilot.page.get_by_label("Uncertainties are relative").check()
    pilot.press("Save series")
    for name in LABORATORIES[1:]:
        pilot.tab("People")
        pilot.follow("Add an institute")
        pilot.fill({"Short name": name})
        pilot.page.locator("[name=nmi_or_di]").set_checked(name != "Laboratory 6")
        pilot.press("Save institute")


def upload(person, path, button):
    person.page.set_input_files("[type=file]", path)
    person.press(button)


def prepare_inputs(pilot):
    pilot.tab("Evaluation")
    pilot.follow("Monitoring", "Add measurements")
    upload(pilot, CASE / "monitoring.csv", "Save measurements")
    pilot.sees("shows significant drift")
    pilot.follow("Link", "Enter a table")
    pilot.fill({"Earlier comparison": "SIMULATED-EARLIER"})
    upload(pilot, CASE / "link.csv", "Save link")
    pilot.sees("As relative figures")


def evaluate(pilot):
    pilot.tab("Evaluation")
    pilot.press("Evaluate")
    pilot.sees("Reference values of this comparison")


def row_of(person, table, name):
    rows = person.page.get_by_role("region", name=table, exact=True).get_by_role("row")
    return rows.filter(has_text=name).first.get_by_role("cell")


@pytest.mark.browser
def test_from_an_empty_site_to_draft_b(tmp_path):
    errors = []
    with chromium() as browser, launched("serve", tmp_path) as site:
        people = {name: Person(browser, errors) for name in LABORATORIES}
        pilot, public = people["Laboratory 1"], Person(browser, errors)
        link = site.wait_for(r"administrator's account: (\S+)")[1]
        pilot.create_account(link, "Pilot", "Create account", **{"E-mail": "pilot@example.org"})
        pilot.follow("Open a comparison")
        pilot.fill({"Identifier": "TRIAL-K1", "Title": "A drifting accelerometer"})
        pilot.page.get_by_label("Artefact.").check()
        pilot.fill({"Pilot laboratory": "Laboratory 1"})
        pilot.press("Open comparison")
        set_up(pilot)
        for number, name in enumerate(LABORATORIES[1:]):
            link = pilot.invite(f"{number}@example.org", institute=name)
            people[name].create_account(link, "Invited person", "Accept invitation")
        pilot.next_stage("Open registration")
        pilot.next_stage("Open submissions")
        prepare_inputs(pilot)
        for name, person in people.items():
            person.page.reload()
            person.tab("Submissions")
            person.follow("Submit results")
            upload(person, CASE / f"results/{name}.csv", "Read and preview")
            person.submit()
        pilot.next_stage("Close submissions")

        # Uncorrected, the drift is said first wherever the pilot might blame a laboratory.
        evaluate(pilot)
        warning = pilot.page.locator("#run-warnings")
        expect(warning).to_contain_text("not corrected for this drift")
        pilot.tab("Reports")
        pilot.follow("Release Draft A")
        expect(warning).to_contain_text("not corrected for this drift")
        pilot.tab("Evaluation")
        pilot.follow("Run 1", "Suspect results", "Correct for drift first")
        pilot.page.get_by_label("A straight line").check()
        pilot.fill({"Epoch": "2025-04-14"})
        pilot.press("Save correction")

        evaluate(pilot)
        expect(warning).to_have_count(0)
        pilot.follow("160")
        cells = row_of(pilot, "Degrees of equivalence", "Laboratory 2")
        expect(cells.first).to_be_visible()
        assert [text.strip() for text in cells.all_inner_texts()[:2]] == linked(
            "Laboratory 2", "160"
        )
        pilot.follow("Against time")
        expect(pilot.page.locator(".js-plotly-plot")).to_contain_text("Drift function")

        pilot.release("Release Draft A")
        for choice, verb in [
            ("Generalised", "Circulate Draft B for approval"),
            ("Approve", "Publish Draft B"),
        ]:
            for person in people.values():
                answer_draft(person, choice)
            pilot.release(verb)

        public.page.goto(site.url)
        public.follow("TRIAL-K1", "Read the report")
        public.sees(re.compile("simulated", re.IGNORECASE))
        public.sees("SIMULATED-EARLIER")
        public.page.goto(site.url)
        public.follow("Published results", "Laboratory 2")
        public.sees("deviations from the reference value of SIMULATED-EARLIER")
        cells = row_of(public, "magnitude", "160").all_inner_texts()
        assert [text.strip() for text in cells[1:3]] == linked("Laboratory 2", "160")
    assert errors == []
    assert "Traceback" not in "".join(site.output)
