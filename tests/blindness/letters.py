"""Which letters a story must send. A new template joins by lying in a folder named `mail`."""

from contextlib import contextmanager
from pathlib import Path

from django.conf import settings
from django.test.signals import template_rendered

# These are about an account or an address, and their writers are given no comparison.
_OF_NO_COMPARISON = ("accounts/", "mail/")
_ONLY_IN = {
    "planning/mail/availability.txt": "network",
    "planning/mail/removal.txt": "network",
    "planning/mail/timetable.txt": "network",
    "planning/mail/withdrawal.txt": "network",
    "planning/mail/circulation.txt": "artefact",
    "planning/mail/shipment.txt": "artefact",
}


def expected(design):
    [folder] = map(Path, settings.TEMPLATES[0]["DIRS"])
    names = {path.relative_to(folder).as_posix() for path in folder.glob("**/mail/*")}
    return {
        name
        for name in names
        if not name.startswith(_OF_NO_COMPARISON) and _ONLY_IN.get(name, design) == design
    }


@contextmanager
def written():
    """The names of the templates that are rendered meanwhile."""
    names = set()

    def note(template, **_):
        names.add(template.name)

    template_rendered.connect(note)
    try:
        yield names
    finally:
        template_rendered.disconnect(note)
