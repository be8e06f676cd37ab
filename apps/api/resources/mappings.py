"""A sheet's mapping and its open questions, as requests and answers hold them."""

from collections.abc import Sequence
from typing import Any

import msgspec
from django.core.files.uploadedfile import UploadedFile
from drf_spectacular.utils import extend_schema_field
from rest_framework.fields import CharField, Field, IntegerField

from apps.api.encoding import decode
from apps.api.refusals import ProblemShape
from apps.api.shapes import Shape
from apps.comparisons.viewer import Viewer
from apps.formats.limits import check_file_size
from apps.formats.mapping import Question, SheetMapping, dump_mapping, load_mapping, read_mapping
from apps.formats.problems import Problem, column_letters
from apps.formats.reading import Reading
from apps.formats.tables import Table
from apps.submissions.mapping.offering import offered
from apps.submissions.models import Kind


@extend_schema_field({"type": "object"})
class MappingField(Field[SheetMapping, Any, Any, Any]):
    """An object. Beside files it comes as JSON text, or as a file of its own."""

    def to_internal_value(self, data: Any) -> SheetMapping:
        if isinstance(data, UploadedFile):
            check_file_size(data.size or 0, "mapping")
            return read_mapping(data.read(), "mapping")
        if isinstance(data, str):
            data = decode(data, "The field mapping")
        return load_mapping(msgspec.to_builtins(data))

    def to_representation(self, value: SheetMapping) -> Any:
        return dump_mapping(value)


def given_mapping() -> MappingField:
    text = "The role of each row and column in the tables of the files. By default, the proposal."
    return MappingField(default=None, allow_null=True, help_text=text)


class QuestionShape(ProblemShape):
    """To settle it, change the role of that line in the mapping, or set its `confirmed`."""

    mapping_table = IntegerField(allow_null=True, help_text="Among its tables, counted from 1.")
    mapping_row = CharField(allow_null=True, help_text="A key of that table's rows.")
    mapping_column = CharField(allow_null=True, help_text="A key of that table's columns.")


class MappedShape(Shape):
    questions = QuestionShape(many=True, help_text="While one is open, a submission is refused.")
    mapping = MappingField(allow_null=True, help_text="The one applied; null without files.")
    earlier_mapping = MappingField(
        allow_null=True,
        help_text="If you sent none: the roles that you last chose here for such a sheet, if they "
        "differ from the proposal.",
    )


def mapped(
    viewer: Viewer, kind: Kind, reading: Reading[Any], proposed_for: Sequence[Table] = ()
) -> dict[str, object]:
    """The fields of `MappedShape`."""
    earlier = None
    if proposed_for and reading.mapping:
        earlier = offered(viewer, kind, proposed_for, reading.mapping, elsewhere=False)
    return {
        "questions": questions_of(reading),
        "mapping": reading.mapping,
        "earlier_mapping": earlier and earlier[0],
    }


def questions_of(reading: Reading[Any]) -> list[dict[str, object]]:
    return list(map(_question, reading.questions))


def _question(question: Problem) -> dict[str, object]:
    line = question.line if isinstance(question, Question) else None
    return vars(question) | {
        "place": question.place,
        "mapping_table": line and line.block + 1,
        "mapping_row": str(line.at + 1) if line and line.axis == "row" else None,
        "mapping_column": column_letters(line.at + 1) if line and line.axis == "column" else None,
    }
