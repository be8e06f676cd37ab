"""The keys that say of whom budgets and Annex A are required, and which row answers a quantity."""

from dataclasses import replace
from typing import Any

from apps.formats.folder import toml
from apps.formats.folder.owners import FolderKeys
from apps.formats.problems import quote
from apps.metrology.snapshot import Snapshot

NMI_OR_DI = "nmi-or-di"


def read_keys(keys: toml.Keys, table: dict[str, Any]) -> None:
    """Turn them into the snapshot's fields, in place."""
    budget = table.get("require_budget")
    if budget == NMI_OR_DI:
        table |= {"require_budget": True, "budget_nmi_or_di_only": True}
    elif isinstance(budget, str) and budget.strip().lower() not in ("true", "false"):
        keys.error(
            "require_budget", f'must be true or false, or "{NMI_OR_DI}", not {quote(budget)}'
        )
    annex_a = table.pop("require_annex_a", True)
    if annex_a == NMI_OR_DI:
        table["annex_a_nmi_or_di_only"] = True
    elif annex_a is not True:
        keys.error("require_annex_a", f'must be true or "{NMI_OR_DI}", not {quote(str(annex_a))}')


def write_keys(table: dict[str, Any]) -> None:
    """The other way, in place."""
    if table.pop("budget_nmi_or_di_only"):
        if table["require_budget"]:
            table["require_budget"] = NMI_OR_DI
        else:  # it has no effect, and is kept so that the folder reads back the same
            table["budget_nmi_or_di_only"] = True
    if table.pop("annex_a_nmi_or_di_only"):
        table["require_annex_a"] = NMI_OR_DI


def with_answers(keys: toml.Keys, snapshot: Snapshot, folder_keys: FolderKeys) -> Snapshot:
    answers = {listed.owner: listed.answers for listed in folder_keys.budgets}
    budgets = tuple(replace(one, answers=answers.get(one.owner, {})) for one in snapshot.budgets)
    for one in budgets:
        rows = {row.name for budget in one.budgets for row in budget.rows}
        for quantity, row in one.answers.items():
            where = f"budgets of {one.owner}, answers"
            if quantity not in snapshot.required_influences:
                keys.error(where, f"{quote(quantity)} is not among required_influences")
            elif rows and row not in rows:
                keys.error(where, f"no budget has a row {quote(row)}")
    return replace(snapshot, budgets=budgets)
