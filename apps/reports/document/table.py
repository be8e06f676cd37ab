"""The released address of `apps.presentation.table`."""

from apps.presentation.table import *  # noqa: F403
