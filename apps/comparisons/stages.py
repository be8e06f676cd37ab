"""The stages of a comparison, and what each means to the people in it."""

from django.db import models


class Stage(models.TextChoices):
    PREPARATION = "preparation", "Preparation"
    REGISTRATION = "registration", "Registration"
    MEASUREMENT = "measurement", "Measurement"
    EVALUATION = "evaluation", "Evaluation"
    DRAFT_A = "draft-a", "Draft A"
    DRAFT_B = "draft-b", "Draft B"
    FINAL = "final", "Final"


def between(first: Stage, last: Stage) -> frozenset[Stage]:
    order = list(Stage)
    return frozenset(order[order.index(first) : order.index(last) + 1])


ALWAYS = frozenset(Stage)
BLIND = between(Stage.PREPARATION, Stage.EVALUATION)
UNPUBLISHED = between(Stage.PREPARATION, Stage.DRAFT_A)
RELEASED = ALWAYS - BLIND
PUBLISHED = ALWAYS - UNPUBLISHED

WHAT_HAPPENS = {
    Stage.PREPARATION: "The pilot sets up the comparison, writes the technical protocol and "
    "invites institutes. Each institute approves the protocol.",
    Stage.REGISTRATION: "Participants describe their instruments in Annex A, and the organiser "
    "plans who measures when.",
    Stage.MEASUREMENT: "Participants measure, and submit results and uncertainty budgets. No "
    "participant sees another's. A submission can be replaced until the pilot closes submissions.",
    Stage.EVALUATION: "Submissions are closed. The pilot evaluates them, and may ask a laboratory "
    "to check its figures.",
    Stage.DRAFT_A: "The confidential draft is with the participants, who comment, choose the "
    "method and approve Draft B.",
    Stage.DRAFT_B: "The results are public, and the committee reviews the report. A revised "
    "Draft B replaces it once the participants have approved that.",
    Stage.FINAL: "The final report is published. It never changes: an error gets a corrigendum.",
}
KEPT_TO_MEMBERS = (
    "The committee reviews Draft B, which stays with the members. The results become public with "
    "the final report."
)
