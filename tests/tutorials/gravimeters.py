"""The steps of docs/tutorial-gravimeters.md."""

from tests.tutorials.reader import ROOT


def sign_in(reader, who):
    reader.click("Try a role with one click")
    reader.click(who, within=reader.card("SIMULATED-ONSALA"))


def submit(reader):
    reader.click("Try a role with one click")
    reader.picture("roles", reader.card("SIMULATED-ONSALA"))
    reader.click("Laboratory 19", within=reader.card("SIMULATED-ONSALA"))
    reader.sees("Due from you next")
    reader.click("Submit your results")
    reader.sees("received", "not submitted")
    reader.picture("checklist", "h1", reader.card("AG-19"))
    reader.click("Submit results")
    reader.field("Files").set_input_files(reader.site.data_dir / "AG-19.csv")
    reader.click("Read and preview")
    reader.sees("no open questions", "As understood: 3 rows")
    reader.picture("preview", "h2:has-text('As understood')", "#submit")
    reader.click("Submit")
    reader.sees("Receipt")


def evaluate(reader):
    sign_in(reader, "Pilot")
    reader.click("Close submissions once the results are in")
    reader.sees("Nothing is missing")
    reader.picture("closing", "h1", "#content form")
    reader.click("Close submissions", "Evaluate the results", "Run all methods")
    reader.sees("On these same inputs")
    reader.click("Results")
    reader.sees("Reference values")
    reader.picture("equivalence", "h2:text-is('Degrees of equivalence')", ".js-plotly-plot")
    reader.photograph(ROOT / "docs/screenshot.png", ".identifier", ".js-plotly-plot")
    reader.click("Suspect results")
    reader.sees("Laboratory 7: Not equivalent")
    reader.picture("suspects", "h1", "#content .card")


def release(reader):
    reader.click("Prepare a draft")
    reader.sees("Candidate methods")
    reader.click("Make a preview")
    reader.sees("not released")
    reader.release("Release Draft A")
    reader.sees("confidential", "Data package")
    reader.picture("draft-a", "h1", reader.card("Files"))
    sign_in(reader, "Laboratory 19")
    reader.click("Read Draft A, comment and vote")
    reader.field("Weighted constraint").check()
    reader.click("Send the answer")
    reader.sees("The answer of Laboratory 19 is recorded")
    reader.click("Read the report")
    reader.sees("AG-7 lies below the reference")
    reader.picture("report", "nav", "h1", "#abstract", "#abstract .remark")


PARTS = (submit, evaluate, release)
