"""A cast whose every name and text is hostile, and which remembers what was planted in it."""

from contextlib import contextmanager
from datetime import UTC, datetime
from io import StringIO

import time_machine
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from django.core.management import call_command

from apps.accounts import tokens
from apps.comparisons import people, setup
from apps.comparisons.models import Role
from apps.planning import feeds
from tests.blindness.asking import undone
from tests.blindness.who_sees import EVERYONE, Label, Sort, audience
from tests.cast import Cast, person

# A formula, an element, an attribute in either kind of quotes, and the end of a script.
HOSTILE = "=1+1</script><zz>\" zz=\"' zz='"
LINES = "\nBcc: zz@example.org\n\n</textarea>[a](javascript:zz)"
NOW = datetime(2026, 4, 1, 15, tzinfo=UTC)


@contextmanager
def lasting_world(design, database):
    """For a fixture that several tests share. `database` is pytest-django's blocker."""
    with database.unblock(), undone(), time_machine.travel(NOW):
        yield World(design)


class World(Cast):
    def __init__(self, design):
        account = {"email": "administrator@example.org", "name": "Administrator account"}
        call_command("createsuperuser", interactive=False, stdout=StringIO(), **account)
        # One design publishes its Draft B, and the other keeps it to members.
        self.kept = design == "artefact"
        super().__init__(design, open_to_applications=True, keep_draft_b_to_members=self.kept)
        self.design = design
        # What was planted, in lower case; what each is; and the rows that are somebody's.
        self.planted, self.meanings, self.rows = {}, {}, {}
        # The texts and the row of each current submission, by its institute and kind.
        self.current, self.current_rows = {}, {}
        self.secrets = {}
        self.institutes = {who: Cast.institute(self, who).pk for who in ("pilot", "alpha", "beta")}
        self.join("dual", Role.ORGANISER)
        self.join("dual", Role.PARTICIPANT, self.institute("alpha"))
        leaving = self.join("removed", Role.PARTICIPANT, self.institute("beta"))
        self.users["outsider"].may_open_comparisons = True
        for who, user in self.users.items():
            user.name = f"{HOSTILE} {who}"
            user.save()
        self.elsewhere = setup.open_comparison(
            self.users["outsider"],
            identifier="OTHER-K1",
            title="Another comparison",
            design=design,
            pilot_laboratory="Beta",
            pilot_measures=False,
        ).comparison
        # Sessions, tokens and calendars are made first: they must not outlast the role.
        self.sessions, self.tokens, self.calendars = {}, {}, {}
        for who, user in self.users.items():
            self.sessions[who] = self.client(who).cookies["sessionid"].value
            own = self.word("token's name", Sort.PERSONAL, who) if who == "beta" else HOSTILE
            self.tokens[who] = tokens.issue_token(user, own)  # the account log names it too
            self.calendars[who] = feeds.issue(user)
        TOTP.activate(self.users["beta"], generate_totp_secret())
        RecoveryCodes.activate(self.users["beta"])
        people.remove(self.viewer("pilot"), leaving)
        self.users["applicant"] = person("applicant")
        for who in ("pilot", "alpha", "beta"):
            self.plant(self.users[who].email, "address", Sort.ADDRESS)
        self.label(self.users["beta"].tokens.get(), Sort.PERSONAL, "beta")

    def institute(self, name):
        return self.comparison.participants.get(pk=self.institutes[name])

    def plant(self, text, meaning, sort, owner=""):
        self.planted[text.lower()] = Label(sort, owner)
        self.meanings[text.lower()] = f"{owner} {meaning}".strip()
        return text

    def word(self, meaning, sort, owner=""):
        """Long enough that none of a sweep's random tokens spells it by chance."""
        return self.plant(f"zqx{len(self.planted):03}xqz", meaning, sort, owner)

    def line(self, meaning, sort, owner=""):
        return f"{HOSTILE} {self.word(meaning, sort, owner)}"

    def text(self, meaning, sort, owner=""):
        return self.line(meaning, sort, owner) + LINES

    def file(self, meaning, sort, owner=""):
        """An upload that a browser would run, under a name that would break a header."""
        name = f'<zz>"\r\nzz: {self.word(f"{meaning}, its name", sort, owner)}.html'
        return name, f"<script>{self.word(meaning, sort, owner)}</script>".encode()

    def label(self, row, sort, owner=""):
        self.rows[row.pk] = Label(sort, owner)
        return row

    def relabel(self, texts, sort, owner=""):
        self.planted |= dict.fromkeys(texts, Label(sort, owner))

    def audiences(self):
        """At this moment, by each label."""
        stage, sealed = self.comparison.stage, self.institute("pilot").sealed_at is not None
        labels = {*self.planted.values(), *self.rows.values()}
        return {label: audience(label, stage, sealed=sealed, kept=self.kept) for label in labels}

    def addressee(self, letter):
        [address] = letter.to
        name = address.partition("@")[0]
        return name if name in EVERYONE else "public"
