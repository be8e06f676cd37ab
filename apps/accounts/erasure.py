"""Erasing a person's account. Its row stays, with no name, since the record points to it."""

from django.db import transaction
from django.db.models import CASCADE, ForeignObjectRel
from django.utils import timezone

from apps.accounts import second_factor, sessions, signals
from apps.accounts.models import User
from apps.mail import outbox
from apps.metrology.errors import InputError
from apps.pages.routes import Site


@transaction.atomic
def erase(user: User, by: User) -> None:
    """`by` is the owner, or an administrator who acts on the owner's request."""
    if by != user and not Site.ADMINISTRATORS.admits(by):
        raise InputError("Only its owner or an administrator can erase an account.")
    second_factor.require_recent(by)
    administrators = User.objects.filter(is_administrator=True, is_active=True)
    if list(administrators.select_for_update(no_key=True)) == [user]:
        raise InputError("The site needs an administrator. Appoint another one first.")
    signals.erasing.send(User, user=user, by=by)

    sessions.end_all(user)
    for relation in User._meta.get_fields(include_hidden=True):
        # Tokens, authenticators, the account log, the calendar's address and the like.
        if isinstance(relation, ForeignObjectRel) and relation.on_delete is CASCADE:
            relation.field.model._base_manager.filter(**{relation.field.name: user}).delete()
    outbox.forget(user.email)
    context = {"by": None if by == user else by}
    outbox.send([user.email], "accounts/mail/erased.txt", context, is_last=True)

    erased = User(pk=user.pk, created_at=user.created_at, erased_at=timezone.now(), is_active=False)
    erased.name, erased.email = "Erased account", f"{user.pk.hex}@erased.invalid"
    erased.set_unusable_password()
    erased._state.adding = False
    erased.save()
