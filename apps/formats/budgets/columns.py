"""The fields of `BudgetRow`, by what they hold."""

# Fields of BudgetRow.
INPUTS = ("type_a", "type_b", "u", "variance", "u_or_a")
CONTRIBUTIONS = ("variance_contribution", "u_contribution")
