"""Annex C: submitting, editing and checking uncertainty budgets."""
