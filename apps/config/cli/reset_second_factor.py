from argparse import ArgumentParser, Namespace

from django.conf import settings

from apps.config import installation
from apps.metrology.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("email", metavar="ADDRESS", help="the account's e-mail address")
    parser.add_argument("--reason", required=True, help="how you know that its owner asked")
    installation.add_data_dir(parser, installation.default_data_dir())


def run(arguments: Namespace) -> int:
    """For a site whose only administrator has lost the authenticator. It is recorded too."""
    installation.open_existing(arguments.data_dir)
    installation.require_migrated()
    from apps.accounts import administration
    from apps.accounts.models import User

    if (user := User.objects.filter(email=arguments.email.strip().lower()).first()) is None:
        raise InputError(f"There is no account with the address {arguments.email}.")
    administration.reset_second_factor(user, arguments.reason, None)
    told = "gets an e-mail about it" if settings.MAIL_GOES_OUT else "must hear that from you"
    print(f"{user.email} now signs in with the password alone, and {told}.")
    return 0
