"""Using the budget pages as a browser without JavaScript would."""

from html import unescape
from html.parser import HTMLParser

from django.core.files.uploadedfile import SimpleUploadedFile

from apps.comparisons.stages import Stage
from apps.submissions import contents, versions
from apps.submissions.models import Kind
from tests.submissions import steps


class _Fields(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.values, self.boxes, self._select, self._option = {}, {}, None, False
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "input" and given.get("type") != "file":
            into = self.boxes if given.get("type") == "checkbox" else self.values
            into[given["name"]] = given.get("value") or ""
        elif tag == "select":
            self._select = given["name"]
        elif self._select and ("selected" in given or self._select not in self.values):
            self.values[self._select] = given.get("value") or ""
            self._option = "value" not in given

    def handle_data(self, data):
        if self._option:
            self.values[self._select] = data

    def handle_endtag(self, tag):
        self._option = False
        if tag == "select":
            self._select = None


class Operator:
    """A participant on the budget pages of its instrument."""

    def __init__(self, cast, who="alpha"):
        cast.jump_to(Stage.MEASUREMENT)
        self.cast, self.who, self.client = cast, who, cast.client(who)
        self.instrument = steps.instrument(cast, who)

    def url(self, name):
        return self.cast.url(f"submissions:{name}", self.instrument.pk)

    def _see(self, response):
        assert response.status_code == 200
        self.response, self.html = response, response.content.decode()
        self.text = unescape(self.html)
        parsed = _Fields(self.html)
        self.fields, self.boxes = parsed.values, parsed.boxes
        return self.text

    def start(self):
        return self._see(self.client.get(self.url("budget")))

    def upload(self, *files, **data):
        data["uploads"] = [SimpleUploadedFile(name, content) for name, content in files]
        return self._see(self.client.post(self.url("budget"), data))

    def edit(self, start):
        return self._see(self.client.get(self.url("budget_draft"), {"from": start}))

    def press(self, button, typed=None):
        data = self.fields | (typed or {}) | {"do": button}
        return self._see(self.client.post(self.url("budget_draft"), data, follow=True))

    def change(self, typed=None, button="update"):
        """In the grid of an upload."""
        data = self.fields | (typed or {}) | {"grid": button}
        return self._see(self.client.post(self.url("budget_draft"), data))

    def answer_all(self):
        """Press the button of each open question."""
        while questions := self.grid.questions:
            self.change(
                button=f"{'confirm' if questions[0]['role'] else 'ignore'} {questions[0]['key']}"
            )
            assert self.grid.questions != questions

    @property
    def grid(self):
        return self.response.context["grid"]

    @property
    def totals(self):
        """The recomputed u of each budget in a preview."""
        return [shown.summary["u"] for shown in self.response.context["budgets"]]

    def submit(self, **typed):
        """From the preview, with every box ticked."""
        return self.press("submit", self.boxes | typed)

    def row(self, name):
        """The prefix of the editor's row of this name."""
        found = (key for key, text in self.fields.items() if text == name and key.count("-") == 2)
        return next(found).removesuffix("-name")

    @property
    def current(self):
        return versions.current(self.cast.viewer(self.who), self.instrument, Kind.BUDGET)

    @property
    def budgets(self):
        return contents.budgets_in(self.current)
