"""Tables that the pilot or the organiser uploads."""

from apps.api.fields import DateOrderField, Upload
from apps.api.refusals import ProblemShape
from apps.api.shapes import Shape
from apps.formats.tables import Table, read_tables
from apps.submissions.entry import File


class TableShape(Shape):
    file = Upload(help_text="CSV, Excel, OpenDocument or Word.")


class DatedTableShape(TableShape):
    date_order = DateOrderField()


class WarningsShape(Shape):
    """What the reader had to say about a table that was taken."""

    warnings = ProblemShape(many=True)


def tables_of(file: File) -> list[Table]:
    name, content = file
    return list(read_tables(content, name))
