"""An account's troubles, for the letters and entries that they make."""

from smtplib import SMTPRecipientsRefused

from apps.accounts import administration, erasure
from apps.comparisons import invitations
from apps.comparisons.models import Role
from apps.mail import failures, outbox
from apps.mail.models import Letter
from tests.accounts.steps import enrol
from tests.blindness.world import HOSTILE
from tests.cast import person


def lose_an_account(world):
    """An invitation comes back, and a colleague at Beta is reset and then erased."""
    beta, administrator = world.viewer("beta"), world.users["administrator"]
    invitations.invite(beta, "typo@example.org", Role.PARTICIPANT, beta.institute)
    refusal = SMTPRecipientsRefused({"typo@example.org": (550, HOSTILE.encode())})
    outbox._give_up(Letter.objects.get(to="typo@example.org"), failures.cause(refusal))

    colleague = person("colleague")
    colleague.name = HOSTILE
    colleague.save()
    secret = invitations.invite(beta, colleague.email, Role.PARTICIPANT, beta.institute)
    invitations.accept(secret, colleague)
    enrol(colleague)
    administration.reset_second_factor(colleague, HOSTILE, administrator)
    erasure.erase(colleague, administrator)
