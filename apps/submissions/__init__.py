"""Instruments, results and budgets as immutable versions, with their receipts."""
