"""The page around the blocks: title, contents and sections."""

from html import escape

from apps.reports.document.report import Report, Section
from apps.reports.render.html.blocks import BlockWriter

LOGO = "logo"


def page(report: Report, writer: BlockWriter, head: str, tail: str = "") -> str:
    markings = escape(" · ".join(report.markings))
    banner = f'<aside class="markings" aria-label="Status">{markings}</aside>' if markings else ""
    sections = "".join(_section(report, writer, section, 2) for section in report.sections)
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        '<meta name="referrer" content="no-referrer"><link rel="icon" href="data:,">'
        f"<title>{escape(report.identifier)}: {escape(report.edition)}</title>{head}</head>\n"
        f'<body>{banner}<div class="sheet">{_title(report, writer)}'
        f'<nav aria-label="Contents"><h2>Contents</h2>{_contents(report, report.sections)}</nav>\n'
        f"<main>{sections}</main></div>{tail}</body></html>\n"
    )


def _title(report: Report, writer: BlockWriter) -> str:
    logo = ""
    if report.logo:
        logo = f'<img class="logo" src="{writer.source(LOGO, report.logo)}" alt="Logo">'
    facts = "".join(f"<dt>{escape(k)}</dt><dd>{escape(v)}</dd>" for k, v in report.facts)
    authors = f'<p class="authors">{escape(", ".join(report.authors))}</p>' * bool(report.authors)
    affiliations = "".join(f'<p class="note">{escape(line)}</p>' for line in report.affiliations)
    return (
        f'<header>{logo}<p class="subtitle">{escape(report.subtitle)}</p>'
        f"<h1>{escape(report.title)}</h1>"
        f'<p class="edition">{escape(report.edition)} · {report.date.isoformat()}</p>'
        f"{authors}{affiliations}{facts and f'<dl>{facts}</dl>'}</header>"
    )


def _contents(report: Report, sections: tuple[Section, ...]) -> str:
    entries = "".join(
        f'<li><a href="#{section.anchor}">{escape(report.heading(section))}</a>'
        f"{_contents(report, section.sections)}</li>"
        for section in sections
    )
    return entries and f"<ol>{entries}</ol>"


def _section(report: Report, writer: BlockWriter, section: Section, level: int) -> str:
    own = writer.blocks(section.blocks, level + 1) + writer.footnotes()
    parts = "".join(_section(report, writer, part, level + 1) for part in section.sections)
    return (
        f'<section id="{section.anchor}"><h{level}>{escape(report.heading(section))}</h{level}>\n'
        f"{own}{parts}</section>\n"
    )
