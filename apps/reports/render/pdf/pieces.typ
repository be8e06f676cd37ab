// Each piece of pieces.py on a page of its own height.
#import "blocks.typ": blocks
#import "drawing.typ": faces
#set text(font: faces, size: 10.5pt, lang: "en", region: "GB")
#set par(justify: true, leading: 0.6em, spacing: 0.95em)
#for piece in json("data.json") {
  page(width: piece.width * 1pt, height: auto, margin: (x: 0pt, y: 3pt), blocks((piece.block,)))
}
