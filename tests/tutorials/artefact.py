"""The steps of docs/tutorial-artefact.md. The first window is the pilot's."""

PILOT, PARTICIPANT = 0, 1


def set_up(reader):
    reader.click("Try a role with one click", "Administrator", "Open a comparison")
    reader.fill({"Identifier": "SIMULATED-KG", "Title": "A simulated kilogram"})
    reader.field("Artefact").check()
    reader.fill({"Pilot laboratory": "Laboratory 1"})
    reader.click("Open comparison", "Edit settings")
    reader.field("Require uncertainty budgets").uncheck()
    reader.field("The results are simulated").check()
    reader.click("Save settings", "Add a series")
    reader.fill(
        {"Short name": "1 kg", "Artefact": "Weight A", "Quantity": "mass less 1 kg", "Unit": "mg"}
    )
    reader.click("Save series")
    reader.sees("The series is saved")
    reader.picture("set-up", "#content .columns", "#content .table")


def invite(reader):
    reader.click("People", "Add an institute")
    reader.fill({"Short name": "Laboratory 2"})
    reader.click("Save institute")
    reader.fill({"E-mail address": "laboratory-2@example.org"})
    reader.click("Send invitation")
    reader.sees("Pass this link on")
    reader.picture("invitation", "#content .note", "#content .table")
    reader.open_window(reader.page.locator(".copy code").inner_text())
    reader.fill({"Your name": "Participant at Laboratory 2"})
    reader.fill(dict.fromkeys(("Password", "Password again"), "a simulated kilogram"))
    reader.click("Accept invitation")
    reader.sees("Welcome to SIMULATED-KG")
    reader.turn_to(PILOT)
    reader.click("Overview", "Next stage")
    reader.sees("Still missing", "you may go on")
    reader.picture("missing", "h1", "#content form")
    reader.click("Open registration", "Next stage", "Open submissions")
    reader.sees("The stage is now Measurement")


def submit(reader):
    reader.turn_to(PARTICIPANT)
    reader.click("Submissions", "Submit results", "Type them in")
    reader.fill({"value": "0.275", "U": "0.030"})
    reader.picture("typing", "#content .muted", "#content .table", ".within-reach button")
    reader.click("Check and preview", "Submit")
    reader.sees("Receipt")
    reader.turn_to(PILOT)
    reader.click("Submissions")
    reader.sees("Nobody at Laboratory 1 sees another institute's values")
    reader.click("Submit results", "Type them in")
    reader.fill({"value": "0.250", "U": "0.040"})
    reader.click("Check and preview", "Submit", "Overview", "Next stage", "Close submissions")


def evaluate(reader):
    reader.click("Evaluate the results")
    reader.sees("Weighted mean")
    reader.click("Evaluate")
    reader.sees("0.266", "0.024", "−0.016", "0.032", "−0.50")
    reader.picture("run", "#content h2", ".js-plotly-plot", "#content .table")


def release(reader):
    reader.click("Prepare a draft", "Make a preview")
    reader.release("Release Draft A")
    reader.sees("confidential", "Vote on the method")
    reader.click("Reports", "Circulate Draft B for approval…", "Make a preview")
    reader.sees("The report names no authors")
    reader.release("Circulate Draft B for approval")
    reader.sees("Answer for Laboratory 1")
    reader.field("Approve").check()
    reader.click("Send the answer")
    reader.turn_to(PARTICIPANT)
    reader.click("Overview", "Approve Draft B, or say why not")
    reader.field("Approve").check()
    reader.click("Send the answer")
    reader.sees("The answer of Laboratory 2 is recorded")
    reader.picture("approval", "#answer", reader.card("Approval"))
    reader.turn_to(PILOT)
    reader.click("Reports", "Publish Draft B…", "Make a preview")
    reader.release("Publish Draft B")
    reader.sees("Workbook for the KCDB")
    reader.click("Sign out", "SIMULATED-KG")
    reader.sees("Latest report")
    reader.picture("published", ".identifier", ".card:has(.js-plotly-plot)")
    reader.click("Read the report")
    reader.sees("All results in this report are simulated")


PARTS = (set_up, invite, submit, evaluate, release)
