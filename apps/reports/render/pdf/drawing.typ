// Draws what drawing.py laid out.

#let faces = ("Libertinus Serif", "Noto Serif CJK SC", "Noto Sans CJK SC")

#let at(point) = (point.at(0) * 1pt, point.at(1) * 1pt)

// The quantity's symbol in "d / µGal" is italic.
#let symbolic(words) = if words.match(regex("^[a-zD] / ")) == none { words } else {
  emph(words.first()) + words.slice(1)
}

#let drawing(plan) = block(width: plan.width * 1pt, height: plan.height * 1pt, {
  set text(size: plan.size * 1pt, hyphenate: false, number-width: "tabular")
  set par(justify: false)
  let radius = plan.radius * 1pt
  for pen in plan.strokes {
    let stroke = pen.thickness * 1pt + rgb(pen.colour)
    let fill = if pen.fill != none { rgb(pen.fill) }
    if pen.lines != () {
      let steps = for (start, ..rest) in pen.lines {
        (curve.move(at(start)), ..rest.map(point => curve.line(at(point))))
      }
      place(top + left, curve(stroke: stroke, fill: fill, ..steps))
    }
    let dot = circle(radius: radius, stroke: stroke, fill: fill)
    for (x, y) in pen.dots.map(at) { place(top + left, dx: x - radius, dy: y - radius, dot) }
  }
  // No wider than the drawing, or Typst would turn it about another point.
  let wide = plan.width * 1pt
  for label in plan.labels {
    let (x, y) = at(label.at)
    let (side, shift) = (left: (left, 0), center: (center, 0.5), right: (right, 1)).at(label.align)
    let words = block(width: wide, height: 12pt, align(side + horizon, symbolic(label.text)))
    if label.angle != 0 { words = rotate(label.angle * 1deg, origin: side + horizon, words) }
    place(top + left, dx: x - shift * wide, dy: y - 6pt, words)
  }
})
