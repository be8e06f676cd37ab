"""Uncertainty budgets after the GUM."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Budget:
    name: str
    unit: str
