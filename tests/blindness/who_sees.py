"""Who may see what at each stage: the table of docs/security.md, written without the policy."""

from dataclasses import dataclass
from enum import Enum, auto

from apps.comparisons.stages import Stage

# "dual" organises and acts for Alpha. "receiver" is the organiser, were it to receive results.
# "outsider" pilots another comparison. "removed" once acted for Beta.
PEOPLE_OF = {"pilot": {"pilot"}, "alpha": {"alpha", "dual"}, "beta": {"beta"}, "": set()}
PARTICIPANTS = {"pilot", "alpha", "dual", "beta"}
ORGANISERS = {"organiser", "receiver", "dual"}
MEMBERS = PARTICIPANTS | ORGANISERS | {"reviewer"}
EVERYONE = MEMBERS | {"administrator", "outsider", "removed", "public"}


class Sort(Enum):
    RESULT = auto()  # current results, budgets and Annex A
    ORIGINAL = auto()  # a current submission's files
    HISTORY = auto()  # replaced versions, reasons for corrections, notices
    REPORTED = auto()  # what the drafts print: the pilot's prose and reasons
    INPUT = auto()  # monitoring, which the drafts print too
    UNRELEASED = auto()  # runs, previews, revoked decisions, jobs' messages
    PREPARED = auto()  # the pilot's, and made without anybody's results
    DRAFT = auto()  # in a confidential draft and no later report
    PUBLISHED = auto()
    DISCUSSION = auto()  # comments, votes, proposals
    AGREED = auto()  # a proposal that has become the current version
    REVIEW = auto()  # comments on Draft B
    NEEDS = auto()
    EXTENSION = auto()
    PLANNING = auto()
    MEMBERS = auto()  # the protocol and the plans
    SETUP = auto()  # what the reports print of them
    ADDRESS = auto()
    PERSONAL = auto()


@dataclass(frozen=True)
class Label:
    sort: Sort
    owner: str = ""

    def __str__(self):
        return f"{self.owner} {self.sort.name.lower()}".strip()


def audience(label, stage, *, sealed, kept=False):
    """`sealed`: the pilot, which measures, has sealed its results. `kept`: Draft B, to members."""
    own = PEOPLE_OF[label.owner]
    pilot = {"pilot"} if sealed else set()
    published = EVERYONE if stage == Stage.FINAL or (stage == Stage.DRAFT_B and not kept) else set()
    released = published or (MEMBERS if stage in (Stage.DRAFT_A, Stage.DRAFT_B) else set())
    return {
        Sort.RESULT: own | pilot | {"receiver"} | released,
        Sort.ORIGINAL: own | pilot | {"receiver"},
        Sort.HISTORY: own | pilot,
        Sort.REPORTED: own | pilot | released,
        Sort.INPUT: {"pilot"} | released,
        Sort.UNRELEASED: pilot,
        Sort.PREPARED: {"pilot"},
        Sort.DRAFT: MEMBERS,
        Sort.PUBLISHED: EVERYONE,
        Sort.DISCUSSION: PARTICIPANTS,
        Sort.AGREED: PARTICIPANTS | {"receiver"},
        Sort.REVIEW: PARTICIPANTS | {"reviewer"},
        Sort.NEEDS: own | {"pilot"} | ORGANISERS,
        Sort.EXTENSION: own | {"pilot", "reviewer"} | ORGANISERS,
        Sort.PLANNING: {"pilot"} | ORGANISERS,
        Sort.MEMBERS: MEMBERS,
        Sort.SETUP: MEMBERS | published,
        Sort.ADDRESS: MEMBERS | {"administrator"},
        Sort.PERSONAL: own,
    }[label.sort]


# E-mail is not confidential, whoever gets it.
NEVER_MAILED = {
    Sort.RESULT,
    Sort.HISTORY,
    Sort.INPUT,
    Sort.UNRELEASED,
    Sort.DISCUSSION,
    Sort.REVIEW,
}

# Where each person may send something, as patterns of addresses. The pilot may anywhere.
_ANYONE = "^/(accounts|invitations|calendar|api/v1/me)/"
_APPLYING = "/(apply|applications)/$"
_OPENING = "^/(open|import|api/v1/imports|api/v1/comparisons)/$"
_COLLEAGUES = "/(people/invite|invitations|members)/|/people/[^/]+/remove/"
_TAKING_PART = (
    "/(submissions/(instruments|budgets|seal|changes)|instruments|annex-a|seal|proposals)/"
    "|/rereadings/|/notices/[0-9a-f-]+/|/(approve|availability|needs|answer)/$|/visits/.*/(confirm|retract)/"
    f"|/comments/|/appendices/|{_COLLEAGUES}"
)
_ORGANISING = (
    "/(deadlines|extensions|reminders|nudge|timetable|circulation|logistics|jobs)/"
    "|/(station|sites|gradients)/"
)
MAY_SEND = {
    "public": [_ANYONE],
    "removed": [_ANYONE, _APPLYING],
    "reviewer": [_ANYONE, _APPLYING, "/comments/"],
    "outsider": [_ANYONE, _APPLYING, _OPENING],
    "administrator": [_ANYONE, _APPLYING, _OPENING, _COLLEAGUES, "^/administration/"],
    "organiser": [_ANYONE, _APPLYING, _ORGANISING],
    "receiver": [_ANYONE, _APPLYING, _ORGANISING],
    "alpha": [_ANYONE, _APPLYING, _TAKING_PART],
    "beta": [_ANYONE, _APPLYING, _TAKING_PART],
    "dual": [_ANYONE, _APPLYING, _TAKING_PART, _ORGANISING],
    "pilot": ["^/(?!administration/)"],
}
