from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.comparisons import setup
from apps.comparisons.models import Role
from apps.comparisons.stages import Stage
from apps.submissions import results
from apps.submissions.entry import Entry
from tests.api.calling import Caller, operations
from tests.submissions import steps


def test_no_list_makes_more_queries_for_more_laboratories(artefact_cast):
    cast, pilot = artefact_cast, Caller.of(artefact_cast, "pilot")
    cast.jump_to(Stage.MEASUREMENT)
    steps.submit_all(cast)
    lists = [
        n for n, (_, path, _) in operations().items() if n[:5] == "list_" and "_id" not in path
    ]

    def queries():
        counts = {}
        for name in lists:
            with CaptureQueriesContext(connection) as made:
                pilot.send(name)
            counts[name] = len(made)
        return counts

    pilot.get_me()  # a token's first use is written down
    few = queries()
    for name in ("gamma", "delta"):
        institute = setup.save_participant(cast.viewer("pilot"), name=name)
        cast.join(name, Role.PARTICIPANT, institute)
        entry = Entry(rows=steps.rows(cast, "alpha"))
        results.submit_results(
            cast.viewer(name), institute.instruments.get(), entry, acknowledged=True
        )
    assert len(pilot.list_submissions(kind="results")) == 5
    assert queries() == few
