"""Random secrets that are shown once and stored as hashes."""

import hashlib
import secrets
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from apps.accounts import log, second_factor
from apps.accounts.models import Credential, Token, User

LONGEST_LIFETIME = timedelta(days=365)


def new_secret() -> str:
    return secrets.token_hex(24)


def digest(secret: str) -> str:
    # A slow hash adds nothing to 192 random bits.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


@transaction.atomic
def issue_token(
    user: User, name: str, *, lifetime: timedelta = LONGEST_LIFETIME, read_only: bool = False
) -> str:
    """Returns its secret. It counts as the second factor if the session that asks for it does."""
    second_factor.require_recent(user)
    secret, expires_at = new_secret(), timezone.now() + lifetime
    Token(
        user=user,
        name=name,
        sha256=digest(secret),
        expires_at=expires_at,
        read_only=read_only,
        second_factor_at=user.credential.second_factor_at if user.credential else None,
    ).save_valid()
    kind = "read-only token" if read_only else "token"
    log.record(user, f"The {kind} “{name}” was made, to last until {expires_at:%Y-%m-%d}.")
    return secret


@transaction.atomic
def revoke(token: Token, by: User | None = None) -> None:
    log.record(token.user, f"The token “{token}” was revoked.", by=by)
    token.delete()


def revoke_all(user: User, by: User | None = None) -> None:
    for token in user.tokens.all():
        revoke(token, by)


def find_token(secret: str) -> Token | None:
    """The token, even an expired one, with its `user` ready to make a request."""
    found = Token.objects.select_related("user").filter(sha256=digest(secret), user__is_active=True)
    if (token := found.first()) is None:
        return None
    now = timezone.now()
    is_due = token.last_used_at is None or now - token.last_used_at > timedelta(minutes=10)
    if is_due and not token.has_expired:
        found.update(last_used_at=now)
    token.user.credential = Credential(token.second_factor_at, is_token=True)
    return token


def user_of_token(secret: str) -> User | None:
    token = find_token(secret)
    return None if token is None or token.has_expired else token.user
