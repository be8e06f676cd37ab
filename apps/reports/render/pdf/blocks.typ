// Sets the blocks of data.py. Strings from the data are only ever shown, never evaluated.
#import "drawing.typ": drawing

#let accent = rgb("#0f5c6e")

#let accents = (
  bar: math.macron, overline: math.overline, hat: math.hat, tilde: math.tilde,
  dot: math.dot, ddot: math.dot.double, vec: math.arrow,
)

#let term(node) = {
  if node.kind == "matrix" {
    let rows = node.parts.map(row => row.parts.map(term))
    let side = if node.text == "cases" { left } else { center }
    if node.text == "aligned" {
      return rows.map(row => row.join($&$.body)).join(linebreak())
    }
    return math.mat(delim: none, align: side, column-gap: 1em, ..rows)
  }
  let parts = node.parts.map(term)
  let sign(character) = if character != " " [#symbol(character)]
  let script(place) = if node.parts.at(place).parts != () or node.parts.at(place).text != "" {
    parts.at(place)
  }
  if node.kind == "row" { parts.join() + [] }
  else if node.kind == "space" { if node.text == "" { math.quad } else { h(0.2em) } }
  else if node.kind == "word" { math.op(node.text, limits: false) }
  else if node.kind == "upright" { math.upright(node.text) }
  else if node.kind == "number" { node.text }
  else if node.kind == "fraction" { math.frac(..parts) }
  else if node.kind == "root" { math.root(parts.at(1, default: none), parts.first()) }
  else if node.kind == "accent" { accents.at(node.text)(parts.first()) }
  else if node.kind == "scripts" { math.attach(parts.first(), b: script(1), t: script(2)) }
  else if node.kind == "fence" {
    math.lr([#sign(node.text.first())#parts.first()#sign(node.text.last())])
  } else if node.text == "/" { math.class("normal", symbol("/")) }
  else { sign(node.text) }
}

#let spans(runs) = for run in runs {
  if "label" in run {
    link(label(run.reference), run.label.replace(" ", "\u{a0}"))
    continue
  }
  if "note" in run {
    footnote(spans(run.note))
    continue
  }
  if run.term != none {
    math.equation(term(run.term))
    continue
  }
  let body = if run.code { raw(run.text) } else { run.text }
  if run.italic { body = emph(body) }
  if run.bold { body = strong(body) }
  if run.subscript { body = sub(typographic: false, body) }
  if run.superscript { body = super(typographic: false, body) }
  if run.url != "" { body = link(run.url, text(fill: accent, body)) }
  body
}

#let caption(item) = {
  set text(size: 9pt)
  set par(leading: 0.5em, justify: false)
  [#strong(item.label + ".") #spans(item.caption)]
}

#let target(item) = if item.anchor != "" [#metadata(none)#label(item.anchor)]

#let ruled(item, part) = {
  // Libertinus runs small: half a point more fills the widths that were reckoned for Times.
  set text(size: (item.size + 0.5) * 1pt, number-width: "tabular", hyphenate: false)
  set par(justify: false, leading: 0.4em)
  let em = item.size * 1pt
  let (margin, heads) = (item.margin * em, if part.groups == () { 1 } else { 2 })
  let rules = ()
  let first = 0
  let groups = for (name, span) in part.groups {
    if name != "" { rules.push(table.hline(y: 1, start: first, end: first + span, stroke: 0.3pt)) }
    first += span
    (table.cell(colspan: span, align: center + bottom, inset: (y: 3.5pt), name),)
  }
  table(
    columns: part.widths.map(width => width * em),
    align: part.numeric.map(numeric => if numeric { right } else { left }),
    inset: part.indents.map(indent => (
      left: margin + indent * em, right: margin, y: if item.form { 6pt } else { 2.3pt },
    )),
    stroke: if item.form { 0.4pt } else { none },
    table.header(
      table.hline(stroke: 0.8pt),
      ..groups,
      ..rules,
      ..part.headings.zip(part.numeric).map(((heading, numeric)) => table.cell(
        align: bottom + if numeric { right } else { left },
        inset: (y: 3.5pt),
        spans(heading),
      )),
      table.hline(y: heads, stroke: 0.5pt),
    ),
    ..part.cells.map(cell => if type(cell) == str { cell } else if cell.len() == 1 {
      strong(cell.first())
    } else {
      let (words, padding, shaded) = cell
      let body = if padding == 0 { words } else { words + h(padding * 1em) }
      if shaded { table.cell(fill: rgb(item.shade), body) } else { body }
    }),
    ..part.ruled.map(row => table.hline(y: heads + row, stroke: 0.3pt)),
    table.hline(stroke: 0.8pt),
  )
}

// Room for a caption, a head and three rows: with less, a long table starts on the next page.
#let opening = 100pt

#let tabular(item) = for (index, part) in item.parts.enumerate() {
  if part.breakable {
    block(breakable: false, height: opening, above: 1.5em, below: 0pt)
    v(-opening)
  }
  let above = if part.breakable { 0pt } else { 1.5em }
  block(breakable: part.breakable, width: 100%, above: above, below: 1.5em, {
    if item.label != "" {
      block(sticky: true, below: 0.7em, if index == 0 { target(item) + caption(item) } else {
        text(size: 9pt)[#strong(item.label + ".") Continued.]
      })
    }
    block(spacing: 0.6em, ruled(item, part))
    if item.note != () { block(above: 0.6em, text(size: 8pt, spans(item.note))) }
  })
}

#let illustration(item) = block(breakable: false, width: 100%, above: 1.5em, below: 1.5em, {
  target(item)
  figure(alt: item.alt, outlined: false, if "drawing" in item { drawing(item.drawing) } else {
    image(item.file, width: item.width * 1pt)
  })
  block(above: 0.45em, caption(item))
})

// Each page of an appended PDF, in a frame, as large as the rest of the sheet allows.
#let appended(item) = for number in range(1, item.count + 1) {
  if number > 1 { pagebreak() }
  block(height: 1fr, width: 100%, layout(room => {
    let sheet(..size) = image(item.file, page: number, alt: "Page " + str(number), ..size)
    let (width, height) = measure(sheet())
    let factor = calc.min(room.width / width, room.height / height)
    align(center, box(stroke: 0.3pt + gray, sheet(width: width * factor, height: height * factor)))
  }))
}

// What pieces.py has had set apart.
#let piece(item) = block(breakable: false, spacing: 1.2em, {
  for anchor in item.anchors { target((anchor: anchor)) }
  image(item.file, page: item.page, width: 100%, alt: item.alt)
})

#let blocks(items) = for item in items {
  if item.kind == "Paragraph" {
    let leads-on = item.text != () and item.text.last().at("text", default: "").ends-with(":")
    if leads-on { block(sticky: true, par(spans(item.text))) } else { par(spans(item.text)) }
  }
  else if item.kind == "Subheading" {
    heading(level: 3, outlined: false, bookmarked: false, spans(item.text))
  }
  else if item.kind == "Verbatim" { raw(item.text, block: true) }
  else if item.kind == "Quotation" { pad(x: 10pt, blocks(item.blocks)) }
  else if item.kind == "Items" and item.start == none { list(..item.items.map(blocks)) }
  else if item.kind == "Items" { enum(start: item.start, ..item.items.map(blocks)) }
  else if item.kind == "Formula" { math.equation(block: true, term(item.term)) }
  else if item.kind == "Table" { tabular(item) }
  else if item.kind == "Figure" { illustration(item) }
  else if item.kind == "Piece" { piece(item) }
  else if item.kind == "Pages" { appended(item) }
  else if item.kind == "Gallery" {
    for pair in item.figures.chunks(2) {
      block(breakable: false, spacing: 2.2em, grid(
        columns: (1fr, 1fr), column-gutter: 20pt, ..pair.map(illustration),
      ))
    }
  }
}
