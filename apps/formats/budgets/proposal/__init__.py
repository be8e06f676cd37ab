"""Proposing a mapping for sheets of budgets: the only guessing that is done.

A sheet is cut into tables (`cutting`, `sections`). Each field gets the roles that its heading and
cells allow (`headings`, `names`, `candidates`). `arrangements` tries them, and for each, `sorting`
finds which items are sums of others. The best score wins, and a near tie is a question.
"""

from apps.formats.budgets.proposal.sheets import propose_budget_mapping

__all__ = ["propose_budget_mapping"]
