"""What the site adds to a report's page. It is frozen with the page, and links no static file."""

from collections.abc import Sequence
from dataclasses import replace
from importlib.resources import files

from apps.reports.package.release import ReleaseFile

_BAR = '<aside class="site-bar" aria-label="Site"><a href="../">← Back to KeyComp</a></aside>'


def for_the_site(release: Sequence[ReleaseFile], is_discussed: bool) -> list[ReleaseFile]:
    """The files as they will be served for ever: with a way back, and buttons for comments."""
    tags = {"reader.css": '<link rel="stylesheet" href="reader.css">'}
    if is_discussed:
        tags["reader.js"] = '<script defer src="reader.js"></script>'
    added = [ReleaseFile(name, "asset", (files(__name__) / name).read_bytes()) for name in tags]
    assets = [file.name for file in (*release, *added) if file.kind == "asset"]

    def framed(page: ReleaseFile) -> ReleaseFile:
        html = page.content.decode().replace("</head>", f"{''.join(tags.values())}</head>", 1)
        for name in assets:
            for attribute in ("href", "src"):
                html = html.replace(f' {attribute}="{name}"', f' {attribute}="?asset={name}"')
        return replace(page, content=html.replace("<body>", f"<body>{_BAR}", 1).encode())

    return [framed(file) if file.kind == "page" else file for file in release] + added
