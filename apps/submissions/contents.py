"""A submission's content as text, and back. Decimals are strings, so their digits are kept."""

import hashlib
import operator
from collections.abc import Iterable, Sequence
from itertools import takewhile
from types import GenericAlias
from typing import Any
from uuid import UUID

import msgspec

from apps.metrology.artefact.snapshot import Result
from apps.metrology.budget import Budget
from apps.submissions.models import BudgetAcceptance, Kind, Submission


def encode(content: object) -> str:
    return msgspec.json.encode(content).decode()


def digest(shown: object) -> str:
    """Its SHA-256: of what a preview shows, say, so that nothing else is submitted from it."""
    return hashlib.sha256(encode(shown).encode()).hexdigest()


def decode(submission: Submission | None, row_type: Any) -> tuple[Any, ...]:
    if submission is None:
        return ()
    return msgspec.json.decode(submission.content, type=tuple[row_type, ...])


def holds(submission: Submission, content: object) -> bool:
    """Whether it is that content, digit for digit. An older one lacks the fields added since."""
    if submission.content == (text := encode(content)):
        return True
    if not (isinstance(content, tuple) and content):
        return False
    rows = GenericAlias(tuple, (type(content[0]), ...))
    stored, given = (msgspec.json.decode(each, type=rows) for each in (submission.content, text))
    return repr(stored) == repr(given)


def unshared_results(
    first: Sequence[msgspec.Raw], second: Sequence[msgspec.Raw]
) -> tuple[tuple[Result, ...], ...]:
    """Of each, the few among thousands whose JSON the other lacks. Only those are decoded."""
    start = _alike_until(first, second)
    first, second = first[start:], second[start:]
    end = _alike_until(reversed(first), reversed(second))
    between = [[*map(bytes, rows[: len(rows) - end])] for rows in (first, second)]
    shared, decoder = set(between[0]).intersection(between[1]), msgspec.json.Decoder(Result)
    return tuple(
        tuple(decoder.decode(row) for row in rows if row not in shared) for rows in between
    )


def _alike_until(first: Iterable[msgspec.Raw], second: Iterable[msgspec.Raw]) -> int:
    return sum(takewhile(bool, map(operator.eq, first, second)))


def answers_in(annex_a: Submission | None) -> dict[str, str]:
    """Of an Annex A, or to the required influence quantities."""
    return msgspec.json.decode(annex_a.content, type=dict[str, str]) if annex_a else {}


def budgets_in(budget: Submission | None) -> tuple[Budget, ...]:
    """Empty where the budget is only a document."""
    return decode(budget, Budget)


def counted_budgets(budget: Submission | None) -> tuple[Budget, ...]:
    """Empty too where it is accepted as a document: nothing is then recomputed."""
    return () if acceptance_of(budget) else budgets_in(budget)


def acceptance_of(budget: Submission | None) -> str:
    """Why the pilot accepts this version as a document, or ""."""
    reasons = [each.reason for each in budget.acceptances.all()] if budget else []
    return reasons[-1] if reasons else ""


def acceptances(submissions: Iterable[Submission]) -> dict[UUID, str]:
    """The same by the version's id, in one query. Absent are those that were never accepted."""
    if not (budgets := [each.pk for each in submissions if each.kind == Kind.BUDGET]):
        return {}
    rows = BudgetAcceptance.objects.filter(submission__in=budgets)
    return dict(rows.values_list("submission", "reason"))


def withdraws(submission: Submission) -> bool:
    return submission.kind == Kind.WITHDRAWAL and submission.content == encode(True)


def withdrawn(current: Iterable[Submission]) -> set[object]:
    """The ids of the instruments that these current submissions withdraw."""
    return {each.instrument_id for each in current if withdraws(each)}
