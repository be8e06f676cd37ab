import os
from argparse import ArgumentParser, Namespace

from django.conf import settings

from apps.config import installation, launcher


def add_arguments(parser: ArgumentParser) -> None:
    launcher.add_port(parser)
    installation.add_data_dir(parser, "keycomp-demo")


def run(arguments: Namespace) -> int:
    os.environ["KEYCOMP_DEMO"] = "1"
    # No mail or file leaves, and only loopback answers.
    for name in ("KEYCOMP_SMTP_URL", "KEYCOMP_S3_BUCKET", "KEYCOMP_URL"):
        os.environ.pop(name, None)
    return launcher.launch(launcher.LOOPBACK, arguments.port, arguments.data_dir, _load_examples)


def _load_examples() -> list[str]:
    from apps.examples import company, demo

    if not demo.is_loaded():
        print("Loading and evaluating the examples…", flush=True)
        demo.load()
    return [
        f"Try each role with one click: {settings.SITE_URL}/demo/",
        f"Passwords and API tokens are in {company.accounts_file()}",
    ]
