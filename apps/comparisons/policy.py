"""The one access policy: who may do what, at which stage. Whatever it does not list is closed.

Pages, the API, jobs and the demo all act through a `Viewer`, which looks here.
"""

from dataclasses import dataclass
from enum import Enum, auto

from apps.comparisons.stages import ALWAYS, BLIND, PUBLISHED, RELEASED, UNPUBLISHED, Stage, between


class Standing(Enum):
    """What a person is to one comparison at this moment. Derived from roles by `viewer_of`."""

    PUBLIC = auto()
    SIGNED_IN = auto()
    ADMINISTRATOR = auto()
    PARTICIPANT = auto()
    ORGANISER = auto()
    REVIEWER = auto()
    REVIEWING = auto()  # a reviewer, once Draft B has gone to the committee
    PILOT = auto()
    # These two see others' values. Neither holds while the person's own institute measures
    # and has not sealed its results.
    SIGHTED_PILOT = auto()
    SIGHTED_ORGANISER = auto()  # only where the protocol says that the organiser receives results


class Action(Enum):
    SEE_SUMMARY = auto()
    SEE_PROTOCOL = auto()
    SEE_SETUP = auto()
    SEE_PEOPLE = auto()
    SEE_AUDIT_TRAIL = auto()
    IMPORT = auto()
    COPY_SETUP = auto()
    EDIT_SETUP = auto()
    EDIT_STATION = auto()
    CHANGE_STAGE = auto()
    APPLY = auto()
    ACCEPT_INVITATION = auto()
    MANAGE_INSTITUTES = auto()
    NAME_INSTRUMENTS = auto()
    MANAGE_PEOPLE = auto()
    INVITE = auto()
    WRITE_PROTOCOL = auto()
    APPROVE_PROTOCOL = auto()

    PLAN = auto()
    TAKE_PART = auto()
    CONFIRM_SHIPMENT = auto()
    SEE_LOGISTICS = auto()
    SEE_PROGRESS = auto()
    SEE_RECEIPTS = auto()

    SEE_OWN_SUBMISSIONS = auto()
    SEE_SUBMISSIONS = auto()
    SEE_ALL_SUBMISSIONS = auto()
    SEE_HISTORY = auto()
    REGISTER = auto()
    SUBMIT = auto()
    CORRECT = auto()
    SEAL = auto()

    PREPARE_EVALUATION = auto()
    ASSIGN_VALUES = auto()
    SEE_EVALUATION_INPUTS = auto()
    SEE_EVALUATION = auto()
    EVALUATE = auto()
    ACCEPT_BUDGET = auto()
    SEND_NOTICE = auto()
    ANSWER_NOTICE = auto()

    WRITE_REPORT = auto()
    APPEND = auto()
    RELEASE = auto()
    SEE_DRAFT = auto()
    SEE_DISCUSSION = auto()
    SEE_COMMENTS = auto()
    COMMENT = auto()
    VOTE = auto()
    SEE_PUBLIC_REPORT = auto()
    AMEND_REPORT = auto()


@dataclass(frozen=True)
class Rule:
    who: frozenset[Standing]
    stages: frozenset[Stage]
    # Outside its stages, is the page absent (True), or there but closed (False)?
    hides: bool
    # Closed to all while the comparison keeps its Draft B to members.
    needs_publication: bool = False


def _see(who: set[Standing], stages: frozenset[Stage] = ALWAYS) -> Rule:
    return Rule(frozenset(who), stages, hides=True)


def _do(who: set[Standing], stages: frozenset[Stage] = ALWAYS) -> Rule:
    return Rule(frozenset(who), stages, hides=False)


_ANYONE = {Standing.PUBLIC}
_ADMINISTRATOR = {Standing.ADMINISTRATOR}
_PARTICIPANT = {Standing.PARTICIPANT}
_ORGANISER = {Standing.ORGANISER}
_PILOT = {Standing.PILOT}
_SIGHTED_PILOT = {Standing.SIGHTED_PILOT}
_SIGHTED = _SIGHTED_PILOT | {Standing.SIGHTED_ORGANISER}
_STAFF = _PILOT | _ORGANISER | {Standing.REVIEWER}
_MEMBERS = _STAFF | _PARTICIPANT
_COMMENTERS = _PARTICIPANT | _PILOT | {Standing.REVIEWING}

_BEFORE_CLOSING = between(Stage.PREPARATION, Stage.MEASUREMENT)
_BEFORE_FINAL = ALWAYS - {Stage.FINAL}
# The committee's review of Draft B may ask for changes, even to the evaluation.
_EVALUATING = between(Stage.EVALUATION, Stage.DRAFT_B)
_DRAFTS = between(Stage.DRAFT_A, Stage.DRAFT_B)

# An action opens a route. Which rows it then shows is the model's `visible_to(viewer)`.
POLICY: dict[Action, Rule] = {
    Action.SEE_SUMMARY: _see(_ANYONE),
    Action.SEE_PROTOCOL: _see(_ANYONE),  # versions: members, and anyone once published
    Action.SEE_SETUP: _see(_MEMBERS),  # also the participants, deadlines and timetable
    Action.SEE_PEOPLE: _see(_MEMBERS | _ADMINISTRATOR),
    Action.SEE_AUDIT_TRAIL: _see(_MEMBERS | _ADMINISTRATOR),
    # No route: filling a comparison from a folder, in the transaction that opens it.
    Action.IMPORT: _do(_PILOT, frozenset({Stage.PREPARATION})),
    Action.COPY_SETUP: _do(_PILOT, between(Stage.PREPARATION, Stage.REGISTRATION)),
    Action.EDIT_SETUP: _do(_PILOT, _BEFORE_FINAL),
    Action.EDIT_STATION: _do(_PILOT | _ORGANISER, _BEFORE_FINAL),
    Action.CHANGE_STAGE: _do(_PILOT, _BEFORE_FINAL),
    Action.APPLY: _do({Standing.SIGNED_IN}, between(Stage.PREPARATION, Stage.REGISTRATION)),
    Action.ACCEPT_INVITATION: _do(_ANYONE),  # with the invitation's secret
    Action.MANAGE_INSTITUTES: _do(_PILOT, BLIND),
    Action.NAME_INSTRUMENTS: _do(_PILOT, _BEFORE_CLOSING),  # of any institute, and its operators
    Action.MANAGE_PEOPLE: _do(_PILOT | _ADMINISTRATOR),
    Action.INVITE: _do(_PILOT | _ADMINISTRATOR | _PARTICIPANT),  # a participant: its colleagues
    Action.WRITE_PROTOCOL: _do(_PILOT, UNPUBLISHED),
    Action.APPROVE_PROTOCOL: _do(_PARTICIPANT, UNPUBLISHED),
    # Deadlines, timetable and logistics
    Action.PLAN: _do(_PILOT | _ORGANISER, _BEFORE_FINAL),
    Action.TAKE_PART: _do(_PARTICIPANT, _BEFORE_CLOSING),  # availability and needs
    Action.CONFIRM_SHIPMENT: _do(_PARTICIPANT | _PILOT | _ORGANISER, BLIND),
    Action.SEE_LOGISTICS: _see(_PARTICIPANT | _PILOT | _ORGANISER),
    Action.SEE_PROGRESS: _see(_STAFF),  # who has delivered what and when; never a value
    Action.SEE_RECEIPTS: _see(_MEMBERS),  # a participant: its own
    # Submissions
    Action.SEE_OWN_SUBMISSIONS: _see(_PARTICIPANT),
    Action.SEE_SUBMISSIONS: _see(_PARTICIPANT | _SIGHTED),  # a participant: its own
    Action.SEE_ALL_SUBMISSIONS: _see(_SIGHTED),  # the current versions
    Action.SEE_HISTORY: _see(_PARTICIPANT | _SIGHTED_PILOT),  # replaced versions and notices
    Action.REGISTER: _do(_PARTICIPANT, between(Stage.REGISTRATION, Stage.MEASUREMENT)),
    Action.SUBMIT: _do(_PARTICIPANT, frozenset({Stage.MEASUREMENT})),
    Action.CORRECT: _do(_PARTICIPANT, _EVALUATING),  # on a notice, or with everyone's agreement
    Action.SEAL: _do(_PARTICIPANT, between(Stage.MEASUREMENT, Stage.EVALUATION)),
    # Evaluation
    Action.PREPARE_EVALUATION: _do(_PILOT, _BEFORE_FINAL),  # link, gravity variation, monitoring
    Action.ASSIGN_VALUES: _do(_SIGHTED_PILOT, _BEFORE_FINAL),  # seen with SEE_EVALUATION
    Action.SEE_EVALUATION_INPUTS: _see(_PILOT),
    Action.SEE_EVALUATION: _see(_SIGHTED_PILOT),  # runs, decisions, unreleased reports, history
    Action.EVALUATE: _do(_SIGHTED_PILOT, _EVALUATING),
    Action.ACCEPT_BUDGET: _do(_SIGHTED_PILOT, between(Stage.MEASUREMENT, Stage.DRAFT_B)),
    Action.SEND_NOTICE: _do(_SIGHTED_PILOT, frozenset({Stage.EVALUATION})),
    Action.ANSWER_NOTICE: _do(_PARTICIPANT, frozenset({Stage.EVALUATION})),
    # Reports
    Action.WRITE_REPORT: _do(_SIGHTED_PILOT, _EVALUATING),
    Action.APPEND: _do(_PARTICIPANT | _SIGHTED_PILOT, _EVALUATING),  # each its own documents
    Action.RELEASE: _do(_SIGHTED_PILOT, _EVALUATING),
    Action.SEE_DRAFT: _see(_MEMBERS, RELEASED),
    Action.SEE_DISCUSSION: _see(_PARTICIPANT | _PILOT, RELEASED),
    Action.SEE_COMMENTS: _see(_COMMENTERS, RELEASED),  # a reviewer: those on Draft B
    Action.COMMENT: _do(_COMMENTERS, _DRAFTS),
    Action.VOTE: _do(_PARTICIPANT, _DRAFTS),  # method, approval, changes
    Action.SEE_PUBLIC_REPORT: Rule(frozenset(_ANYONE), PUBLISHED, True, needs_publication=True),
    Action.AMEND_REPORT: _do(_SIGHTED_PILOT, frozenset({Stage.FINAL})),  # its DOI, a corrigendum
}
