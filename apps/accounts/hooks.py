from typing import Any

from allauth.account.signals import password_reset

from apps.accounts.models import User


def _revoke_tokens(user: User, **signal: Any) -> None:
    """Whoever had the account before the reset must not keep a way in."""
    user.tokens.all().delete()


password_reset.connect(_revoke_tokens)
