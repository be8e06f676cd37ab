"""Mappings: the role of each row and column of a sheet. docs/mappings.md describes them.

Each kind of sheet has a `Vocabulary` of roles, a function that proposes a mapping, and a plain
function from tables and a mapping to a `Reading`. Only the proposal guesses.
"""

from apps.formats.mapping.accounting import completed, open_questions
from apps.formats.mapping.editing import carried_over, changed, confirmed, joined, split, turned
from apps.formats.mapping.files import dump_mapping, load_mapping, read_mapping, write_mapping
from apps.formats.mapping.model import (
    HEADING,
    NOTE,
    UNUSED,
    Block,
    Line,
    Question,
    Role,
    SheetMapping,
    Use,
    Vocabulary,
)
from apps.formats.mapping.view import BlockView, is_figure, views, with_labels

__all__ = [
    "HEADING",
    "NOTE",
    "UNUSED",
    "Block",
    "BlockView",
    "Line",
    "Question",
    "Role",
    "SheetMapping",
    "Use",
    "Vocabulary",
    "carried_over",
    "changed",
    "completed",
    "confirmed",
    "dump_mapping",
    "is_figure",
    "joined",
    "load_mapping",
    "open_questions",
    "read_mapping",
    "split",
    "turned",
    "views",
    "with_labels",
    "write_mapping",
]
