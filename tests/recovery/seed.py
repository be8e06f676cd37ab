"""Fill a launched site for the scenarios, and print its people's tokens and cookies as JSON."""

import json
from pathlib import Path

from django.test import override_settings

from apps.config import installation


def seed():
    from apps.accounts.tokens import issue_token
    from apps.comparisons.stages import Stage
    from apps.mail.models import Letter
    from tests.cast import Cast
    from tests.evaluations.steps import evaluated
    from tests.submissions.steps import register

    measuring = Cast(identifier="OPEN")
    measuring.jump_to(Stage.MEASUREMENT)
    instrument = register(measuring, "alpha")
    runs = {name: str(evaluated(Cast(identifier=name))[0].pk) for name in ("one", "two")}
    Letter.objects.all().delete()
    people = ("pilot", "alpha", "administrator")
    return {
        "instrument": str(instrument.pk),
        "runs": runs,
        "tokens": {who: issue_token(measuring.users[who], "tests") for who in people},
        "sessions": {who: measuring.client(who).session.session_key for who in people},
    }


if __name__ == "__main__":
    installation.open_installation(Path(installation.default_data_dir()))
    from django.db import transaction

    quick = ["django.contrib.auth.hashers.MD5PasswordHasher"]
    with override_settings(PASSWORD_HASHERS=quick), transaction.atomic():
        print(json.dumps(seed()))
