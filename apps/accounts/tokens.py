"""Random secrets that are shown once and stored as hashes."""

import hashlib
import secrets
from datetime import timedelta

from django.utils import timezone

from apps.accounts.models import Token, User


def new_secret() -> str:
    return secrets.token_hex(24)


def digest(secret: str) -> str:
    # A slow hash adds nothing to 192 random bits.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def issue_token(user: User, name: str) -> str:
    secret = new_secret()
    Token(user=user, name=name, sha256=digest(secret)).save_valid()
    return secret


def user_of_token(secret: str) -> User | None:
    found = Token.objects.select_related("user").filter(sha256=digest(secret), user__is_active=True)
    if (token := found.first()) is None:
        return None
    now = timezone.now()
    if token.last_used_at is None or now - token.last_used_at > timedelta(minutes=10):
        found.update(last_used_at=now)
    return token.user
