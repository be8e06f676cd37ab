"""Budgets that are not submitted yet. They travel in the page's form; nothing is stored."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import msgspec
from django.core import signing

from apps.comparisons.viewer import Viewer
from apps.metrology.budget import Budget
from apps.metrology.errors import InputError
from apps.submissions import holding
from apps.submissions.budgets import reading
from apps.submissions.budgets.checking import check_size
from apps.submissions.budgets.designs import BudgetDesign, design_of
from apps.submissions.budgets.lines import COLUMNS, Line
from apps.submissions.budgets.pairs import PARTS, Pair
from apps.submissions.budgets.sheets import Sheet, sheet_of
from apps.submissions.entry import Entry, File
from apps.submissions.rereading.originals import KEPT_AS_DOCUMENT

# With this and MAX_BUDGETS, a form stays within Django's limits on the number and size of fields.
MAX_LINES = 1000
MAX_PAIRS = 300
_SALT = "budget draft"


@dataclass(frozen=True)
class Original:
    name: str
    key: str  # of `holding`
    is_read: bool
    problems: tuple[str, ...] = ()  # why `uploaded` did not read it


@dataclass
class Draft:
    sheets: list[Sheet]
    originals: list[Original] = field(default_factory=list)
    # Where the originals were read: the sealed state of their grid, and its warnings.
    sheet: str = ""
    notes: list[str] = field(default_factory=list)

    @property
    def sealed(self) -> str:
        """What no field shows, for one hidden field."""
        budgets = [sheet.was for sheet in self.sheets]
        state = msgspec.to_builtins((budgets, self.originals, self.sheet, self.notes))
        return signing.dumps(state, salt=_SALT, compress=True)

    @property
    def warnings(self) -> list[str]:
        unread = (each.name for each in self.originals if not each.is_read)
        return [*map(KEPT_AS_DOCUMENT.format, unread), *self.notes]

    @property
    def size(self) -> int:
        return sum(len(each.was.rows if each.lines is None else each.lines) for each in self.sheets)

    @property
    def pairs(self) -> int:
        return sum(len(each.pairs or each.was.correlations) for each in self.sheets)

    def open_rows(self) -> None:
        if self.size > MAX_LINES or self.pairs > MAX_PAIRS:
            limits = f"{MAX_LINES} rows and {MAX_PAIRS} correlations"
            raise InputError(
                f"The editor takes at most {limits}. Edit these budgets in a spreadsheet, and "
                "upload it."
            )
        may_chain = any(sheet.was.role == "instrument" for sheet in self.sheets)
        for sheet in self.sheets:
            sheet.open_rows(may_chain)


def draft_of(budgets: Sequence[Budget], design: BudgetDesign) -> Draft:
    check_size(budgets)
    return Draft([sheet_of(budget, design) for budget in budgets])


def uploaded(viewer: Viewer, files: Sequence[File], kept: Sequence[Budget] = ()) -> Draft:
    """The budgets of the files that read with no question, after those `kept`. All are held."""
    budgets, originals = list(kept), []
    for file, key in zip(files, holding.hold(viewer, files), strict=True):
        found = reading.read(Entry(files=[file]))
        problems = tuple(map(str, (*found.errors, *found.questions)))
        budgets += () if problems else found.values
        originals.append(Original(file[0], key, not problems, problems))
    return Draft(draft_of(budgets, design_of(viewer.comparison)).sheets, originals)


def posted(form: Mapping[str, str], design: BudgetDesign) -> Draft:
    """The draft in the fields of the review or the editor."""
    try:
        state = signing.loads(form.get("draft", ""), salt=_SALT)
        kept = msgspec.convert(state, tuple[list[Budget], list[Original], str, list[str]])
    except (signing.BadSignature, msgspec.ValidationError):
        raise InputError(
            "This page has expired, and nothing was submitted. Start again from the Submissions "
            "tab."
        ) from None
    draft = Draft(draft_of(kept[0], design).sheets, *kept[1:])
    for index, sheet in enumerate(draft.sheets):
        prefix = f"b{index}"
        sheet.head = {key: form.get(f"{prefix}-{key}", was) for key, was in sheet.head.items()}
        if rows := form.get(f"{prefix}-rows"):
            sheet.lines, sheet.chained = _lines(form, prefix, sheet.was), rows == "chained"
            sheet.pairs = _pairs(form, prefix)
    return draft


def _lines(form: Mapping[str, str], prefix: str, was: Budget) -> list[Line]:
    origins = {str(index): index for index in range(len(was.rows))}
    lines: list[Line] = []
    while f"{(row := f'{prefix}-{len(lines)}')}-name" in form:
        typed = {key: form.get(f"{row}-{key}", "").strip() for key in COLUMNS}
        lines.append(Line(typed, origins.get(form.get(f"{row}-origin", ""))))
    return lines


def _pairs(form: Mapping[str, str], prefix: str) -> list[Pair]:
    pairs: list[Pair] = []
    while f"{(pair := f'{prefix}-pair{len(pairs)}')}-r" in form:
        first, second, r = (" ".join(form.get(f"{pair}-{part}", "").split()) for part in PARTS)
        pairs.append((first, second, r))
    return pairs
