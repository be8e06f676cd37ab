"""Filling in the forms of a page as a browser would."""

from html import unescape
from html.parser import HTMLParser

from django.core.files.uploadedfile import SimpleUploadedFile

HEADINGS = "Date,Time,Gravimeter,Site,g /µGal,Height /cm,VGG /µGal/m,Standard uncertainty /µGal"
GOOD = f"""{HEADINGS}
2026-03-10,18:00 - 06:00,AG-A,A,979622701.50,127,-308.6,2.2
2026-03-11,18:00 - 06:00,AG-A,B,979622711.57,127,-308.6,2.3
"""


def upload(text=GOOD, name="annex b.csv"):
    return SimpleUploadedFile(name, text.encode() if isinstance(text, str) else text)


def text_of(response):
    return unescape(response.content.decode())


class _Forms(HTMLParser):
    def __init__(self):
        super().__init__()
        self.forms = []

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "form":
            self.forms.append({"action": given.get("action"), "buttons": [], "data": {}})
        elif tag == "button":
            self.forms[-1]["buttons"].append(given.get("value"))
        elif tag == "input" and (given["type"] in ("text", "hidden", "date") or "checked" in given):
            self.forms[-1]["data"].setdefault(given["name"], []).append(given.get("value") or "")


def form_with(response, button):
    parser = _Forms()
    parser.feed(response.content.decode())
    return [form for form in parser.forms if button in form["buttons"]][-1]


def press(response, step, typed=()):
    """Send the form that has this button, with what it holds and what is typed over it."""
    form = form_with(response, step)
    address = form["action"] or response.request["PATH_INFO"]
    data = form["data"] | dict(typed) | ({"step": step} if step else {})
    return response.client.post(address, data)


def change(response, typed=(), button="update"):
    """In the grid of an upload. Menus that are not named stay as they are."""
    form = form_with(response, "update")
    return response.client.post(form["action"], form["data"] | dict(typed) | {"grid": button})
