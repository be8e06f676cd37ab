"""What the authors add to the report: cited figures, a logo, appendices and edited files."""

from apps.reports import appendices, citing, edited, layout, manuscript
from apps.reports.models import Document
from tests.blindness.who_sees import Sort
from tests.reports.files import pdf
from tests.reports.test_manuscript import picture


def cite_and_append(world):
    pilot = world.viewer("pilot")
    mark = citing.catalogue(pilot, Document.REPORT).search("doe.sd")[0].mark
    manuscript.write(pilot, Document.REPORT, "link", f"$s$ is {mark}.[^1]\n\n[^1]: A note.")
    for document in Document:
        layout.set_logo(pilot, document, ("logo.png", picture()))

    unagreed = pdf(world.word("appendix, not agreed", Sort.PERSONAL, "beta"))
    row = appendices.prepare(world.viewer("beta"), "budget", ("a.pdf", unagreed))
    world.label(row, Sort.PERSONAL, "beta")
    agreed = pdf(world.word("appendix", Sort.REPORTED, "beta"))
    row = appendices.prepare(world.viewer("beta"), "report", ("a.pdf", agreed))
    appendices.agree(world.viewer("beta"), world.label(row, Sort.HISTORY, "beta"))


def edit(world, preview):
    own = pdf(world.word("edited report", Sort.UNRELEASED))
    world.label(edited.attach(world.viewer("pilot"), preview, ("a.pdf", own)), Sort.UNRELEASED)
