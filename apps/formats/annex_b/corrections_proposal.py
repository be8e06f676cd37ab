"""Telling the columns of corrections from those of their uncertainties."""

import re

from apps.formats.annex_b.headings import known_correction
from apps.formats.annex_b.roles import CORRECTION, CORRECTION_NAME, CORRECTION_U
from apps.formats.mapping import is_figure
from apps.formats.problems import quote
from apps.formats.proposals.draft import Draft
from apps.formats.proposals.measurements import BARE
from apps.formats.units import squash

_UNCERTAINTIES = ("u", "U", BARE)
_MARKER = re.compile(
    r"(?i:(?:(?:combined|standard|std\.?|expanded)[ _]?)*(?:un-? ?cer-? ?tain-? ?t(?:y|ies)"
    r"|(?<![a-z])(?:uncert|unc|error|err|sigma|accuracy|std|stdev|sd|"
    r"standard deviation|std\.? ?dev)"
    r"(?![a-z])\.?)(?: (?:of|in|on|for)\b(?: the\b)?)?)"
    r"|±|\+/-|σ|^u(?=[A-Z])|(?<![^\W_])[uU](?:_?c)?(?![^\W_])"
)
_FILLER = re.compile("corrections?|corr|values?|effect|applied|^(of|the)+")
_EFFECTS = re.compile(
    "corr|other|tid[ea]|polar|pressure|barometric|atmospher|loading|coriolis|e[oö]tv[oö]s|laser"
    "|clock|verticality|speedoflight|distortion|dispersion|impedance|beam|recoil|cable|rotation"
)


def propose_corrections(draft: Draft, own_table: bool) -> None:
    """In their own table, any column may be one. Beside the results, only one that says so."""
    roles = ("", CORRECTION, "value", *(_UNCERTAINTIES if own_table else ()))
    fields = [at for at in draft.with_role(*roles) if draft.lines[at]]
    if not own_table:
        fields = sorted([*fields, *_uncertainties_beside(draft)])
    parts = {at: _parts(draft, at, fields) for at in fields}
    found: dict[int, str] = {}
    for at in (at for at in fields if not parts[at][0]):
        role, name = draft.fields[at].role, draft.headings[at].name
        if own_table and _names_the_rows(draft, at):
            draft.set(at, role=CORRECTION_NAME)
        elif role == CORRECTION or (own_table and (role or _may_be_one(draft, at))):
            draft.set(at, role=CORRECTION, name=known_correction(name) or name)
            found[at] = parts[at][1]
        else:
            draft.set(at, role="")
    owners: dict[int, int] = {}
    for at in (at for at in fields if parts[at][0]):
        _give_owner(draft, at, parts[at][1], found, owners)
    _ask_about_the_rest(draft, found, owners)
    if CORRECTION_NAME in draft.roles:
        for at in draft.with_role(CORRECTION, CORRECTION_U):
            draft.set(at, name="")


def _uncertainties_beside(draft: Draft) -> list[int]:
    """Those that follow a correction, if the result has another."""
    fields, corrections = draft.with_role(*_UNCERTAINTIES), draft.with_role(CORRECTION)
    following = [at for at in fields if at - 1 in corrections]
    return following if len(following) < len(fields) else []


def _subject(name: str) -> str:
    return known_correction(name) or _FILLER.sub("", squash(name))


def _parts(draft: Draft, at: int, fields: list[int]) -> tuple[bool, str]:
    """Whether the heading is that of an uncertainty, and of what it speaks."""
    heading = draft.headings[at]
    rest, count = _MARKER.subn(" ", heading.name)
    if not count and heading.name[:1] in ("u", "U", "s", "δ"):  # as in uself-attraction
        others = {_subject(draft.headings[each].name) for each in fields if each != at}
        if _subject(heading.name[1:]) in others and not re.match("un|self", squash(heading.name)):
            return True, _subject(heading.name[1:])
    return bool(count or heading.k or heading.level), _subject(rest)


def _names_the_rows(draft: Draft, at: int) -> bool:
    if not re.fullmatch("(applied)?(corrections?)?(name|type)?", squash(draft.headings[at].name)):
        return False
    valued = at + 1 in draft.fields and draft.fields[at + 1].role == "value"
    return valued or draft.holds(at, lambda text: not is_figure(text))


def _may_be_one(draft: Draft, at: int) -> bool:
    named = _EFFECTS.search(squash(draft.headings[at].name))
    return bool(named) or any(map(is_figure, draft.sample(at)))


def _give_owner(
    draft: Draft, at: int, subject: str, found: dict[int, str], owners: dict[int, int]
) -> None:
    free = [each for each in found if each not in owners]
    named = [each for each in free if subject and subject == found[each]] or [
        each
        for each in free
        if min(len(subject), len(found[each])) > 2
        and (subject.startswith(found[each]) or found[each].startswith(subject))
    ]
    before = [each for each in found if each < at][-1:]
    owner = next(iter([each for each in named if each < at][-1:] or named or before), None)
    if owner not in free or owner is None:
        draft.set(at, role="")
        return
    owners[owner], heading = at, draft.headings[at]
    draft.set(at, role=CORRECTION_U, name=draft.fields[owner].name, k=heading.k)
    capital = re.search(r"(?<![^\W_])U(?![a-z])", heading.name) and not heading.name[1:].isupper()
    expanded = capital or heading.level or "expanded" in heading.name.lower()
    if subject and not named:
        cause = f"this is taken for the uncertainty of {quote(draft.fields[owner].name)}"
        draft.ask(at, f"{cause}; confirm that, or change its role")
    elif expanded and "k" not in draft.roles and not heading.k:
        draft.set(at, k="2")
        draft.ask(at, "this is taken for an expanded uncertainty; confirm k = 2, or change k")


def _ask_about_the_rest(draft: Draft, found: dict[int, str], owners: dict[int, int]) -> None:
    """A column that nothing shows to be a correction may be an uncertainty, in other words."""
    for at, subject in found.items():
        name = draft.headings[at].name
        repeats = any(each < at and len(s) > 1 and s in subject for each, s in found.items())
        sure = known_correction(name) or _EFFECTS.search(squash(name)) or not subject
        if at not in owners and (repeats or not sure) and draft.sample(at):
            cause = "this is taken for a correction, and may be the uncertainty of one"
            draft.ask(at, f"{cause}; confirm this role, or choose another")
