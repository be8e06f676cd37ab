"""The released address of `apps.presentation.figure`."""

from apps.presentation.figure import *  # noqa: F403
