"""COOMET.M.G-S1 from an empty installation to its final report, in Chromium with a real worker."""

import re

import pytest
from playwright.sync_api import expect

from apps.examples import CASES
from tests.cast import PASSWORD
from tests.processes import chromium, launched

CASE = CASES / "coomet-m-g-s1"
GBT_TYPED = {
    "date": "17-19/12/2015",
    "time": "16:30 – 10:20",
    "site": "INRiM.2",
    "g": "980533569,6",
    "height_m": "71,8",
    "u": "10,4",
}


class Person:
    """One browser session, which finds everything by its visible name."""

    def __init__(self, browser, errors):
        self.page = browser.new_context().new_page()
        self.page.set_default_timeout(60_000)
        self.page.on("pageerror", lambda error: errors.append(str(error)))

    def follow(self, *links):
        for name in links:
            self.page.get_by_role("link", name=name).first.click()

    def tab(self, name):
        self.page.get_by_label("Comparison", exact=True).get_by_role("link", name=name).click()

    def fill(self, answers):
        for label, answer in answers.items():
            self.page.get_by_label(re.compile(f"^{re.escape(label)}")).last.fill(answer)

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def sees(self, text):
        expect(self.page.locator("body")).to_contain_text(text, timeout=60_000)

    def create_account(self, link, name, button, **more):
        self.page.goto(link)
        self.fill({"Your name": name, **more})
        for field in self.page.locator("[type=password]").all():
            field.fill(PASSWORD)
        self.press(button)

    def invitation_link(self):
        return re.search(r"http\S+", self.page.get_by_text("Pass this link on").inner_text())[0]

    def invite(self, email, role="Participant", institute=None):
        self.tab("People")
        self.follow("Invite a person")
        self.fill({"E-mail address": email})
        self.page.get_by_label("Role").select_option(label=role)
        if institute:
            self.page.get_by_label("Institute").select_option(label=institute)
        self.press("Send invitation")
        return self.invitation_link()

    def next_stage(self, button):
        self.tab("Overview")
        self.follow("Next stage")
        self.press(button)
        self.sees("The stage is now")

    def submit(self):
        self.sees("Nothing is submitted until")
        if self.page.locator("#acknowledged").count():
            self.page.check("#acknowledged")
        self.press("Submit")
        self.sees("SHA-256")

    def release(self, verb, **answers):
        self.tab("Reports")
        self.follow(verb)
        self.fill(answers)
        self.press("Make a preview")
        self.press(verb)
        self.page.wait_for_url(re.compile("/reports/"))
        expect(self.page.get_by_role("button", name=verb, exact=True)).to_have_count(0)


def set_up(pilot):
    pilot.tab("Set-up")
    pilot.follow("Edit station")
    pilot.fill({"Station": "INRiM, Turin", "Reference height": "0.483"})
    pilot.press("Save station")
    pilot.follow("Add a site")
    pilot.fill({"Site": "INRiM.2", "Gradient b": "−308,5", "Uncertainty u(b)": "10"})
    pilot.press("Save site")
    for name in ("NSC IM", "INRIM"):
        pilot.tab("People")
        pilot.follow("Add an institute")
        pilot.fill({"Short name": name})
        pilot.press("Save institute")


def register(participant, name, height):
    participant.page.reload()
    participant.tab("Submissions")
    participant.follow("Register an instrument")
    participant.page.fill("[name=name]", name)
    answers = {"Manufacturer": "The institute", "Model": name, "Serial number": "not stated"}
    participant.fill(answers | {"Reference instrumental height": height})
    participant.press("Register")


def attach_budgets(participant, name):
    participant.tab("Submissions")
    participant.follow("Submit a budget")
    participant.page.set_input_files("[type=file]", sorted(CASE.glob(f"budgets/{name}-*")))
    participant.press("Preview")
    participant.submit()


def answer_draft(participant, choice):
    participant.tab("Overview")
    participant.page.locator("main .rows a").first.click()
    participant.page.get_by_role("radio", name=re.compile(f"^{choice}")).check()
    participant.press("Send the answer")
    participant.sees("Change the answer")


@pytest.mark.browser
def test_from_an_empty_site_to_a_final_report(tmp_path):
    errors = []
    with chromium() as browser, launched("serve", tmp_path) as site:
        administrator, pilot, organiser, first, second, public = (
            Person(browser, errors) for _ in range(6)
        )
        link = site.wait_for(r"administrator's account: (\S+)")[1]
        address = {"E-mail": "administrator@example.org"}
        administrator.create_account(link, "Administrator", "Create account", **address)

        # 1. Set-up
        administrator.follow("Open a comparison")
        administrator.fill({"Identifier": "TRIAL-S1", "Title": "Two gravimeters on one site"})
        administrator.page.get_by_label("Network").check()
        administrator.page.get_by_label("submits results of its own").uncheck()
        administrator.fill({"Pilot laboratory": "Pilot Lab", "Pilot's e-mail": "pilot@example.org"})
        administrator.press("Open comparison")
        pilot.create_account(administrator.invitation_link(), "Pilot", "Accept invitation")
        set_up(pilot)
        for person, link in [
            (first, pilot.invite("first@example.org", institute="INRIM")),
            (second, pilot.invite("second@example.org", institute="NSC IM")),
            (organiser, pilot.invite("organiser@example.org", "Organiser")),
        ]:
            person.create_account(link, "Invited person", "Accept invitation")
        pilot.next_stage("Open registration")

        # 2. Annex A, results and budgets
        register(first, "IMGC-02", "0.483")
        register(second, "GBT", "0.718")
        pilot.next_stage("Open submissions")
        first.tab("Submissions")
        first.follow("Submit results")
        first.page.set_input_files("[type=file]", CASE / "results/IMGC-02.csv")
        first.press("Read and preview")
        first.sees("980533663.6")
        first.submit()
        attach_budgets(first, "IMGC-02")

        first.tab("Submissions")
        first.page.get_by_text("Results", exact=True).locator("..").get_by_text("Version 1").click()
        first.sees("980533663.6")
        for other in (second, organiser, administrator):
            assert other.page.goto(first.page.url).status == 404
            assert "980533663" not in other.page.content()
            other.page.go_back()

        # 5. The organiser sees who has delivered
        organiser.tab("Deadlines")
        organiser.follow("Edit dates")
        organiser.fill({"Results (Annex B) due": "2099-03-01"})
        organiser.page.locator("main form button").first.click()
        organiser.sees("1 Mar 2099")
        matrix = organiser.page.get_by_role("row")
        expect(matrix.filter(has_text="INRIM").get_by_text("done")).to_have_count(3)
        expect(matrix.filter(has_text="NSC IM").get_by_text("done")).to_have_count(1)

        second.tab("Submissions")
        second.follow("Submit results", "Type them in")
        for field, text in GBT_TYPED.items():
            second.page.locator(f"[name$='-{field}']").first.fill(text)
        second.press("Check and preview")
        second.submit()
        attach_budgets(second, "GBT")

        # 3. Evaluation
        pilot.next_stage("Close submissions")
        pilot.tab("Evaluation")
        pilot.press("Evaluate")
        pilot.sees("Degrees of equivalence")

        # 4. Draft A to the participants only, then Draft B to everyone
        pilot.release("Release Draft A")
        pilot.follow("Read the report")
        pilot.sees("21.5")
        second.page.goto(draft_a := pilot.page.url)
        second.sees("980\u202f533\u202f663.6")
        public.page.goto(draft_a)
        assert "/accounts/login/" in public.page.url
        for person in (pilot, second):
            person.page.go_back()

        for choice, verb in [
            ("Weighted", "Circulate Draft B for approval"),
            ("Approve", "Publish Draft B"),
        ]:
            answer_draft(first, choice)
            answer_draft(second, choice)
            pilot.release(verb)

        public.page.goto(site.url)
        public.follow("TRIAL-S1", "Read the report")
        public.sees("21.5")
        public.sees("23.2")
        assert "example.org" not in public.page.content()
        graph = public.page.get_by_role("figure", name=re.compile("^Figure")).first
        graph.scroll_into_view_if_needed()
        expect(graph.locator(".js-plotly-plot")).to_be_visible(timeout=60_000)
        public.page.goto(draft_a)
        assert "/accounts/login/" in public.page.url

        pilot.release("Publish the final report", DOI="10.1234/trial")
        public.page.goto(site.url)
        public.follow("TRIAL-S1")
        public.sees("10.1234/trial")
    assert errors == []
    assert "Traceback" not in "".join(site.output)
