// Each drawing on a page of its own size.
#import "drawing.typ": drawing, faces
#set page(width: auto, height: auto, margin: 0pt)
#set text(font: faces)
#for plan in json("data.json") { page(drawing(plan)) }
