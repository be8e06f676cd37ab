"""The released address of `apps.presentation.formula`."""

from apps.presentation.formula import *  # noqa: F403
