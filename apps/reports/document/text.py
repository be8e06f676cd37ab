"""The released address of `apps.presentation.text`."""

from apps.presentation.text import *  # noqa: F403
