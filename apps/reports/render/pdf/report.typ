// The page, the title and the sections.
#import "blocks.typ": accent, blocks
#import "drawing.typ": faces

#let report = json("data.json")
#let muted = rgb("#566573")
#let markings = text(fill: rgb("#a3341f"), weight: "bold", report.markings.join(" · "))

#set document(title: report.identifier + ": " + report.title, author: report.authors)
#set text(font: faces, size: 10.5pt, lang: "en", region: "GB")
#set par(justify: true, leading: 0.6em, spacing: 0.95em)
#set page(
  paper: "a4",
  margin: (x: 20mm, top: 22mm, bottom: 20mm),
  header: text(size: 8.5pt, align(center, markings)),
  footer: context if report.layout != "full" or here().page() > 1 {
    set text(size: 8.5pt, fill: muted)
    [#report.identifier · #report.edition #h(1fr) #counter(page).display("1 / 1", both: true)]
  },
)
#show heading: set par(justify: false)
#show heading: set block(above: 1.6em, below: 0.85em)
#show heading.where(level: 1): set text(size: 13.5pt)
#show heading.where(level: 2): set text(size: 11.5pt)
#show heading.where(level: 3): set text(size: 10.5pt, style: "italic")
#show raw.where(block: true): set text(size: 8pt)

#let title(size) = {
  set par(justify: false, leading: 0.45em, spacing: 0.8em)
  set text(hyphenate: false)
  par(text(size: 12pt, fill: accent, weight: "semibold", report.subtitle))
  block(spacing: size * 0.75, text(size: size, weight: "semibold", report.title))
  par(text(size: 11.5pt)[#report.edition · #report.date])
  if report.authors != () { block(above: size, report.authors.join(", ")) }
  for line in report.affiliations { par(text(size: 9pt, style: "italic", line)) }
}

#let logo = if report.logo != none {
  block(below: 1.5em, image(report.logo.file, width: report.logo.width * 1pt, alt: "Logo"))
}

#let facts = {
  set text(size: 9pt)
  line(length: 100%, stroke: 0.5pt + muted)
  grid(
    columns: 2, column-gutter: 1.2em, row-gutter: 0.55em,
    ..report.facts.map(((name, value)) => (text(fill: muted, name), value)).flatten(),
  )
}

#let section(part, level) = {
  [#heading(level: level, part.heading)#label(part.anchor)]
  blocks(part.blocks)
  for inner in part.sections { section(inner, level + 1) }
}

#let body = for part in report.sections {
  if part.landscape { page(flipped: true, section(part, 1)) } else {
    if part.kind == "annex" { pagebreak(weak: true) }
    section(part, 1)
  }
}

#if report.layout == "full" {
  place(top + left, logo)
  v(22%)
  title(24pt)
  v(1fr)
  facts
  pagebreak()
  show outline.entry.where(level: 1): set block(above: 0.9em)
  outline(depth: 2, indent: 1.2em)
  pagebreak()
  body
} else if report.layout == "short" {
  logo + title(18pt) + facts + body
} else {
  layout(room => {
    let whole = block(width: room.width, align(left, logo + title(15pt) + body + facts))
    let height = measure(whole).height
    let factor = calc.min(1, room.height / height) * 100%
    let shrunk = scale(factor, origin: top + center, block(height: height, whole))
    place(top + center, block(height: height, shrunk))
  })
}
