"""A workbook: one table to a sheet, with charts that read its cells."""

from dataclasses import dataclass

from apps.reports.document.table import Table


@dataclass(frozen=True, kw_only=True)
class Chart:
    """Values with error bars. The three columns and the rows are indices into the table."""

    title: str
    y_title: str
    rows: range
    names: int
    values: int
    errors: int


@dataclass(frozen=True)
class Sheet:
    name: str
    table: Table
    charts: tuple[Chart, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Workbook:
    title: str
    markings: tuple[str, ...]
    sheets: tuple[Sheet, ...]
