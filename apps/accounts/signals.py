"""For the packages further down. Each is sent inside a transaction, with `user` and `by`."""

from django.dispatch import Signal

# `by` is None where it was done on the command line.
second_factor_reset = Signal()
# Before anything is erased. A receiver may refuse with InputError.
erasing = Signal()
