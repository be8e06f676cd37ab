"""What allauth and Django say has happened to an account."""

from typing import Any

from allauth.account import signals as account
from allauth.core import context
from allauth.mfa import signals as mfa
from allauth.mfa.models import Authenticator
from django.contrib.auth.signals import user_logged_in, user_login_failed
from django.db.models.signals import post_save
from django.dispatch import receiver
from django.http import HttpRequest

from apps.accounts import log, second_factor, tokens
from apps.accounts.models import User


@receiver(user_logged_in)
def _signed_in(user: User, **signal: Any) -> None:
    log.record(user, "Signed in.")


@receiver(user_login_failed)
def _not_signed_in(credentials: dict[str, str], **signal: Any) -> None:
    address = credentials.get("email") or credentials.get("username") or ""
    if user := User.objects.filter(email=address.lower()).first():
        log.record(user, "A wrong password was given.")


@receiver(account.password_reset)
def _password_reset(user: User, **signal: Any) -> None:
    """Whoever had the account before the reset must not keep a way in."""
    log.record(user, "The password was set through a link, which ended every session.")
    tokens.revoke_all(user)


@receiver([account.password_changed, account.password_set])
def _password_changed(request: HttpRequest, user: User, **signal: Any) -> None:
    log.record(user, "The password was changed, which ended every other session.", tell=True)
    if request.POST.get("revoke_tokens"):
        tokens.revoke_all(user)


@receiver(mfa.authenticator_used)
def _code_accepted(request: HttpRequest, user: User, authenticator: Any, **signal: Any) -> None:
    second_factor.note_passed(request, user)
    is_app = authenticator.type == Authenticator.Type.TOTP
    log.record(user, "Gave a code from the authenticator." if is_app else "Used a recovery code.")


@receiver(mfa.authentication_failed)
def _code_refused(user: User, **signal: Any) -> None:
    log.record(user, "A wrong code was given for the second factor.")


@receiver(post_save, sender=Authenticator)
def _enrolled(instance: Any, created: bool, **signal: Any) -> None:
    """Setting it up takes a code, so that session has passed."""
    request = context.request
    if created and instance.type == Authenticator.Type.TOTP and request:
        second_factor.note_passed(request, instance.user)
        log.record(instance.user, "Two-factor sign-in was turned on.", tell=True)


@receiver(mfa.authenticator_removed)
def _left(user: User, authenticator: Any, **signal: Any) -> None:
    if authenticator.type == Authenticator.Type.TOTP:
        log.record(user, "Two-factor sign-in was turned off.", tell=True)


@receiver(mfa.authenticator_reset)
def _new_codes(user: User, **signal: Any) -> None:
    log.record(user, "New recovery codes were made.")
