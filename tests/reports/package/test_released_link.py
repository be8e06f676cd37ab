import json
from dataclasses import replace

from apps.metrology.evaluation import evaluate
from apps.reports.contents.network.alternatives import alternatives
from apps.reports.document.table import Table
from apps.reports.package.building import build_package
from tests.reports.contents.test_network import by_the_protocol
from tests.reports.documents import FINAL
from tests.reports.package.test_verification import RESULTS, edited, findings, rehashed, unpacked


def test_a_link_through_other_institutes_needs_no_reason_in_a_package_of_the_first_release():
    snapshot = by_the_protocol()
    files = unpacked(build_package(snapshot, evaluate(snapshot), FINAL))
    files = edited(files, "comparison.toml", b'non_nmi_reason = "Agreed"\n', b"")
    assert "would rest on AG-3" in findings(rehashed(dict(files)))
    published = json.loads(files[RESULTS])
    del published["result"]["warnings"]  # that release had none
    assert findings(rehashed(files | {RESULTS: json.dumps(published).encode()})) == ""


def test_a_run_of_the_first_release_with_such_a_link_can_still_be_released():
    snapshot = by_the_protocol()
    stored = replace(evaluate(snapshot), warnings=())
    snapshot = replace(snapshot, link=replace(snapshot.link, non_nmi_reason=""))
    assert findings(unpacked(build_package(snapshot, stored, FINAL))) == ""
    annex = alternatives(snapshot, stored)
    assert any(isinstance(block, Table) for block in annex)
    assert "has no solution" not in repr(annex)
