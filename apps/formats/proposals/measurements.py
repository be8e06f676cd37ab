"""The fields of a value and its uncertainty, in artefact results and consensus tables."""

import re
from collections.abc import Callable, Collection, Sequence

from apps.formats.figures import is_concise, split_pair
from apps.formats.headings import OF_THE_VALUE, Heading
from apps.formats.mapped.roles import PAIR, REMARK, UNCERTAINTY_UNIT, VALUE_UNIT
from apps.formats.problems import quote
from apps.formats.proposals.draft import Draft
from apps.formats.proposals.language import CONDITIONS
from apps.formats.proposals.notes import noted_k, noted_unit, take_k
from apps.formats.unit_symbols import is_number_unit
from apps.formats.units import squash

BARE = "uncertainty"  # a heading that says neither standard nor expanded; never in a mapping
LEVEL = "level"

# Of u(x_i), and not of U(d), u(A) or “value (raw)”.
_ARGUMENT = re.compile(
    r"(?<=\w)(?: (?=\(\w(?:_?\w)?\)))?\((?!(?:[dD]_?i?|DoE|ref|A|B)\))[^\W\d][\w,]{0,5}\)"
)
_SYMBOL = re.compile(r"[\s,]+\(?(?![AB]\b)(?:Δ?[^\W\d_](?:_\w{1,4})?|[xy]i)\)?$")
_UNCERTAINTY = re.compile(
    r"(?P<words>(?:combined|total|overall|reported|stated|measurement|abs(?:olute)?|expanded|exp"
    r"|standard|std)*)(?P<noun>uncertaint(?:y|ies)|uncert|unc)?(?:expanded|standard)?"
    r"(?:of(?:the)?(?:value|result|measurement|mean)?)?(?P<symbol>u(?:c|i|xi?|y|exp|lab|abs|s|φ)?)?"
)
_COMMON = {
    "k": "k[ip]?|(coverage|cov)factork?|kfactor",
    UNCERTAINTY_UNIT: "units?of(the)?(uncertainty|u)|(uncertainty|u)units?",
    VALUE_UNIT: "(value)?units?(of(the)?(value|result|measurement))?",
    LEVEL: "(confidence|coverage)(level|probability)?|levelofconfidence|cl",
    REMARK: f"{CONDITIONS}|remarks?|notes?|comments?|method|technique|operators?|nr?|no|number"
    "|row|index|(number|no)of(measurements|replicates|repeats|runs|results)"
    "|(standard|std)dev(iation)?|repeatability|nominal(value)?",
}
DOF = "(effective)?(dof|df|degrees?offreedom)|(ν|nu|v)(i|eff)|ν|nu"
VALUES = (
    "(measured|reported|mean|average|final|measurement|lab(oratory)?)?(value|result)s?(xi?)?"
    "|mean|average|[xy](i|lab)?|x̄"
)


def role_by_spelling(heading: Heading, spellings: dict[str, str]) -> tuple[str, int]:
    """By all the heading's lines together, or else by the lowest line that is known."""
    if role := _role(heading.name, spellings):
        return role, int(heading.name != role)
    if len(heading.names) < 2:
        role = _role(heading.name.partition(" (")[0], spellings)
        return role, 2 if role else 1
    roles = [_role(name, spellings) for name in heading.names]
    known = [role for role in roles if role]
    if known[-1:] == ["value"] and (upper := {"U", "u", BARE}.intersection(known)):
        known = list(upper)
    if known[-1:] == [BARE] and (upper := {"U", "u"}.intersection(known)):
        known = list(upper)
    return (known[-1] if known else ""), 1 if all(roles) else 2


def _role(name: str, spellings: dict[str, str]) -> str:
    name = _ARGUMENT.sub("", name).strip()
    if name in ("±", "+/-"):
        return BARE
    if "±" in name:
        return "value" if _role(name.partition("±")[0], spellings) == "value" else ""
    for text in dict.fromkeys((name, _SYMBOL.sub("", name))):
        squashed = squash(text)
        found = _UNCERTAINTY.fullmatch(squashed)
        if found and (found["noun"] or found["symbol"]):
            return _kind_of_uncertainty(name, squashed, bool(found["symbol"]))
        for role, spelling in (*spellings.items(), *_COMMON.items()):
            if squashed and re.fullmatch(spelling, squashed):
                return role
    return ""


def _kind_of_uncertainty(name: str, squashed: str, has_symbol: bool) -> str:
    if "exp" in squashed:
        return "U"
    if re.search("standard|std", squashed):
        return "u"
    if has_symbol and (symbol := re.findall(r"(?<![^\W_])[uU](?!(?i:nc))", name)):
        return str(symbol[-1])
    return "u" if "combined" in squashed else BARE


def is_complete(roles: Collection[str]) -> bool:
    return PAIR in roles or ("value" in roles and any(each in roles for each in ("U", "u", BARE)))


def find_by_content(draft: Draft) -> None:
    """Cells such as `10.1 ± 0.2`, and columns of units."""
    for at in draft.with_role("value", "U", ""):
        if draft.holds(at, split_pair) and (draft.fields[at].role or "value" not in draft.roles):
            draft.set(at, role=PAIR)
            draft.doubts[at] = 1
    for at in draft.with_role(BARE):
        if set(draft.sample(at)) == {"±"}:
            draft.set(at, role=REMARK)
    for at in draft.with_role(""):
        if draft.holds(at, draft.language.is_unit_alone):
            draft.set(at, role=VALUE_UNIT)
    previous = ""
    for at, use in draft.fields.items():
        if use.role == VALUE_UNIT and previous in ("U", "u", BARE):
            earlier = any(other < at for other in draft.with_role(VALUE_UNIT))
            if earlier or any(map(is_number_unit, draft.sample(at))):
                draft.set(at, role=UNCERTAINTY_UNIT)
        elif use.role == LEVEL:
            usual = all(re.match(r"(0[.,])?95", text) for text in draft.sample(at))
            draft.set(at, role=REMARK if usual or "k" in draft.roles else "")
        previous = use.role


def settle_uncertainties(
    draft: Draft, fields: Collection[int], notes: Sequence[Sequence[str]], unstated: str
) -> None:
    """Say which are standard, and with what k. `unstated` is the role that the form asks for."""
    own = [at for at in draft.with_role("U", "u", BARE, PAIR) if at in fields]
    has_k = any(at in fields for at in draft.with_role("k"))
    only_ones = has_k and all(set(draft.sample(at)) <= {"1"} for at in draft.with_role("k"))
    words = "".join(heading.name for heading in draft.headings.values())
    for at in own:
        heading, role = draft.headings[at], draft.fields[at].role
        by_case = role in ("u", "U") and not re.search("exp|st|comb", heading.name.lower())
        if heading.k:
            role = role if role == PAIR else "u" if heading.k == "1" and not has_k else "U"
            draft.set(at, role=role, k="" if role == "u" else heading.k)
            continue
        if role != "u" and not has_k:
            take_k(draft, at, notes)
        stated = has_k or draft.fields[at].k or heading.level
        if role == BARE:
            draft.set(at, role="U" if stated else unstated)
            unsure = not stated
        elif role == PAIR:
            unsure = not stated and not draft.holds(at, is_concise)
        elif role == "u" and by_case and len(own) == 1:
            unsure = (has_k and not only_ones) or (
                words.islower() and unstated == "U" and not has_k
            )
            unsure = unsure or any(k != "1" for texts in notes for k in noted_k(texts))
            draft.set(at, role=unstated if has_k else "u")
        else:
            unsure = (
                by_case and not stated and len(words) > 3 and words.isupper() and unstated == "u"
            )
            draft.set(at, role="u" if unsure else role)
        if unsure:
            taken = "standard" if draft.fields[at].role == "u" else "expanded"
            cause = f"this may be a standard or an expanded uncertainty, and is taken as {taken}"
            draft.ask(at, f"{cause}; confirm that, or change its role or its k")


def settle_units(
    draft: Draft,
    fields: Collection[int],
    notes: Sequence[Sequence[str]],
    differs: Callable[[str], object],
    relative: bool,
) -> None:
    """Take the headings' units. Ask about one that only a note names, if it `differs`."""
    roles = {draft.fields[at].role for at in fields}
    for at in fields:
        role, unit = draft.fields[at].role, draft.headings[at].stated_unit
        if role not in ("value", "U", "u", PAIR):
            continue
        draft.set(at, unit="" if role in ("value", PAIR) and unit == OF_THE_VALUE else unit)
        in_cells = draft.holds(at, lambda text: not text[-1].isdigit())
        if (
            unit
            or in_cells
            or (VALUE_UNIT if role in ("value", PAIR) else UNCERTAINTY_UNIT) in roles
        ):
            continue
        if role in ("value", PAIR):
            unit, note = noted_unit(notes, differs)
        else:
            unit, note = _noted_kind(notes, relative)
        if note:
            draft.set(at, unit=unit)
            cause = f"{quote(note)} seems to give the unit of this"
            draft.ask(
                at, f"{cause}, which is read in {quote(unit or 'the usual unit')}; confirm it"
            )


def _noted_kind(notes: Sequence[Sequence[str]], relative: bool) -> tuple[str, str]:
    """A note that says that uncertainties are of another kind than the protocol asks for."""
    about = [[t for t in texts if re.search(r"(?i:uncertaint)|\b[uU]\b", t)] for texts in notes]
    unit, note = noted_unit(about, lambda text: is_number_unit(text) or text in ("percent",))
    if note and not (relative and unit in ("%", "percent")):
        return f"{unit} {OF_THE_VALUE}", note
    other = "absolute" if relative else "relative"
    return "", next((text for texts in about for text in texts if other in text.lower()), "")
