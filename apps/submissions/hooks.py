from functools import partial

from apps.comparisons import extensions
from apps.comparisons.extensions import Deliverable, Tab
from apps.comparisons.policy import POLICY, Action
from apps.submissions import deliveries, duties, readiness, vouching
from apps.submissions.lateness import MILESTONES
from apps.submissions.models import Kind
from apps.submissions.rereading import telling


def _deliverable(order: int, kind: Kind, label: str, task: str, action: Action) -> Deliverable:
    return Deliverable(
        order=order,
        key=kind.value,
        label=label,
        task=task,
        milestone=MILESTONES[kind],
        url_name="submissions:index",
        stages=POLICY[action].stages,
        status=partial(deliveries.delivered_at, kind),
    )


extensions.TABS.append(Tab(50, "Submissions", "submissions:index", Action.SEE_RECEIPTS))
extensions.DELIVERABLES += [
    _deliverable(
        20, Kind.ANNEX_A, "Annex A", "Describe your instruments in Annex A", Action.REGISTER
    ),
    _deliverable(40, Kind.RESULTS, "Results", "Submit your results", Action.SUBMIT),
    _deliverable(50, Kind.BUDGET, "Budget", "Submit your uncertainty budget", Action.SUBMIT),
]
extensions.DUTIES += [duties.while_submitting, duties.notices_to_answer, duties.proposals_to_answer]
extensions.DUTIES.append(telling.duties)
extensions.STAGE_CHECKS += [readiness.missing_for, telling.missing_for]
extensions.VOUCHED.append(vouching.vouched)
