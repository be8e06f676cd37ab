from apps.formats.budgets import map_budgets
from apps.formats.tables import read_tables
from apps.metrology.budget import recompute


def tables_of(text):
    return read_tables(text.encode(), "b.csv")


def mapped(text, mapping=None):
    return map_budgets(tables_of(text), mapping)


def found(reading):
    return [(recompute(budget).u, budget.unit) for budget in reading.values]
