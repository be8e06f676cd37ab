"""Saving a part of the set-up, with an audit entry that says what changed."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import Field
from typing import Any

from django.db.models import ProtectedError

from apps.accounts import log
from apps.comparisons import audit, protection
from apps.comparisons.models import Audience, Comparison, Participant
from apps.comparisons.viewer import Viewer
from apps.metrology.errors import InputError
from apps.records.base import Record


def save(
    viewer: Viewer, row: Record, values: Mapping[str, Any], what: str, fixed: Collection[str] = ()
) -> None:
    """Set and save `values`. The `fixed` fields cannot change once the first results are in."""
    is_new = row._state.adding
    if not is_new:
        row.refresh_from_db()  # a form may have written to it already
    labels = {field.name: field.verbose_name for field in row._meta.fields}
    changed = {
        name: getattr(row, name)
        for name, value in values.items()
        if _shown(getattr(row, name)) != _shown(value)
    }
    refused = [name for name in changed if name in fixed]
    if refused and not is_new and viewer.comparison.holds_results:
        raise InputError(
            *(
                f"“{labels[name]}” cannot change now that results are in. Leave it as it was, and "
                "save again."
                for name in refused
            )
        )
    if isinstance(row, Comparison):
        protection.check_settings(viewer, {name: values[name] for name in changed})
    for name, value in values.items():
        setattr(row, name, value)
    row.save_valid()
    if is_new:
        told = "; ".join(f"{labels[name]}: {_shown(values[name])}" for name in changed)
        audit.record(viewer, "set-up", f"Added {what}. {told}".strip(), Audience.MEMBERS)
    elif changed:
        told = "; ".join(
            f"{labels[name]}: {_shown(old)} → {_shown(values[name])}"
            for name, old in changed.items()
        )
        audit.record(viewer, "set-up", f"Changed {what}. {told}", Audience.MEMBERS)


def remove(viewer: Viewer, row: Record, what: str) -> None:
    if viewer.comparison.holds_results:
        raise InputError(f"Results are in, so {what} cannot be removed any more.")
    if isinstance(row, Participant):
        for role in row.membership_set.filter(ended_at=None).select_related("user"):
            text = f"The role of {role.capacity} in {viewer.comparison} ended with the institute."
            log.record(role.user, text, by=viewer.user)
    try:
        row.delete()
    except ProtectedError:
        raise InputError(
            f"Submissions or plans refer to {what}, so it cannot be removed."
        ) from None
    audit.record(viewer, "set-up", f"Removed {what}.", Audience.MEMBERS)


def values_of(row: Record, wanted: Iterable[Field[Any]]) -> dict[str, Any]:
    """The row's values for the fields of a snapshot's dataclass."""
    return {field.name: getattr(row, field.name) for field in wanted}


def _shown(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        value = ", ".join(value)
    return "(empty)" if value in (None, "") else str(value).replace("\r\n", "\n")
