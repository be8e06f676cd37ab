"""A participant may fill in the protocol's forms, and send back the whole document."""

import pytest

from apps.examples import CASES
from apps.formats.annex_b import read_annex_b
from apps.formats.artefact_results import ArtefactContext, read_results
from apps.formats.folder import read_folder
from apps.formats.tables import read_tables
from apps.reports.contents.protocol import build_protocol
from apps.reports.render.word import render_word
from tests.formats.makers import said
from tests.reports.documents import PROTOCOL


@pytest.mark.parametrize("case", sorted(path.name for path in CASES.iterdir() if path.is_dir()))
def test_its_other_tables_raise_no_question(case):
    snapshot = read_folder(CASES / case)
    tables = read_tables(render_word(build_protocol(snapshot, PROTOCOL)), "protocol.docx")
    if snapshot.design == "network":
        reading = read_annex_b(tables)
    else:
        reading = read_results(tables, "A", ArtefactContext.of(snapshot))
    assert said(reading.questions) == ""
    assert said(reading.errors) == "protocol.docx: there are no results under the headings"
