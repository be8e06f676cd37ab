"""All that can be read in an answer, and whatever in it would make users' text act."""

import csv
import json
import re
from functools import lru_cache
from html import unescape
from io import BytesIO, StringIO
from zipfile import ZipFile

from lxml import html
from pypdf import PdfReader

# Between the digits of a number, and inside a word that a line's end has broken.
_BREAKS = re.compile(r"(?<=\d)[\u2009\u202f\u00a0](?=\d)|\u00ad\n?|\r\n ")
_TAGS = re.compile(r"<[^>]*>")
_CLOCK = re.compile(r"\d\d:\d\d:\d$")
_VARYING = re.compile(
    r"[0-9a-f]{8}(-?[0-9a-f]{4}){3}-?[0-9a-f]{12}([0-9a-f]{16}){0,2}"  # ids, secrets and hashes
    r"|(?<=>)[0-9a-f]{12}(?=</code>)"  # a hash cut short
    r'|:[0-9a-z]{6}:[\w-]{43}(?=")'  # the time and signature of a signed field
    r"|(?<![0-9a-z])[0-9a-z]{64}(?![0-9a-z])"  # CSRF tokens
    r"|\d\d:\d\d(:\d\d(\.\d+)?)?|(?<=\dt)\d{6}z"
)


@lru_cache(maxsize=200)
def text_in(content):
    """In lower case. Archives, and so workbooks and Word files, are opened to any depth."""
    if content.startswith(b"PK\x03\x04"):
        return "\n".join(f"{name.lower()}\n{text_in(part)}" for name, part in _parts(content))
    if content.startswith(b"%PDF"):
        pdf = PdfReader(BytesIO(content))
        text = "\n".join([str(pdf.metadata), *(page.extract_text() for page in pdf.pages)])
    else:
        text = content.decode(errors="replace")
        if text.startswith("<?xml"):
            text += _TAGS.sub("", text)  # a word may be split over several runs
    return _BREAKS.sub("", unescape(text)).lower()


def passage_with(planted, text):
    """The text around it, or "". A time's seconds may spell a planted value by chance."""
    for found in re.finditer(re.escape(planted), text):
        if not _CLOCK.search(text, max(found.start() - 7, 0), found.start()):
            return text[max(found.start() - 40, 0) : found.end() + 40]
    return ""


def steady(text):
    """Without times, tokens, ids and hashes."""
    return _VARYING.sub("…", text)


def links_in(page):
    yield from page.xpath("//a/@href | //@hx-get | //img/@src")
    for form in page.xpath("//form[not(@method) or @method='get']"):
        fields = [
            f"{field.name}={field.value_options[-1] if field.tag == 'select' else field.value}"
            for field in form.xpath(".//select[@name][.//option] | .//input[@name][@value]")
        ]
        yield f"{form.get('action', '')}?{'&'.join(fields)}"


def parse(content):
    return html.fromstring(content, parser=html.HTMLParser(encoding="utf-8"))


def hazards_in(answer):
    headers = answer.headers
    disposition = headers.get("Content-Disposition", "")
    if answer.content.startswith(b"<script>"):  # as every upload of the world does
        is_opaque = headers["Content-Type"] == "application/octet-stream"
        if not (disposition.startswith("attachment") and is_opaque):
            yield "an upload is shown inline"
    elif disposition.startswith("attachment"):
        yield from hazards_in_file(disposition.rstrip('"'), answer.content)
    elif answer.page is not None:
        yield from hazards_in_page(answer.page)
        if "script-src 'self';" not in headers.get("Content-Security-Policy", "") + ";":
            yield "no content security policy"
    if headers.get("X-Content-Type-Options") != "nosniff":
        yield "a browser may guess its type"
    if not re.search("no-store|private", headers.get("Cache-Control", "")):
        yield "a shared cache may keep it"


def hazards_in_page(page, *, offline=False):
    """An offline report has no site to fetch its scripts from, so it carries them."""
    if page.xpath("//zz | //@zz"):
        yield "users' text became markup"
    if page.xpath("//@*[starts-with(name(), 'on') or starts-with(name(), 'hx-on')]"):
        yield "an inline handler"
    if page.xpath("//@href[starts-with(., 'javascript:')]"):
        yield "a link to a script"
    for script in page.xpath("//script[not(@src)]"):
        if script.get("type") != "application/json":
            yield from [] if offline else ["an inline script"]
        elif "<zz>" in json.dumps(json.loads(script.text)):
            yield "users' text became markup in a chart"


@lru_cache(maxsize=200)
def hazards_in_file(name, content):
    """For a file that the site made."""
    if content.startswith(b"PK\x03\x04"):
        return [hazard for part in _parts(content) for hazard in hazards_in_file(*part)]
    if name.endswith(".xml") and re.search(rb"<f>[^<]*1\+1|<zz>", content):
        return [f"users' text became a formula or markup in {name}"]
    if name.endswith(".csv"):
        rows = csv.reader(StringIO(content.decode("utf-8-sig")))
        if any(cell.startswith("=") for row in rows for cell in row):
            return [f"users' text became a formula in {name}"]
    if name.endswith(".html"):
        return list(hazards_in_page(parse(content), offline=True))
    return []


def _parts(content):
    with ZipFile(BytesIO(content)) as archive:
        return [(name, archive.read(name)) for name in archive.namelist()]
