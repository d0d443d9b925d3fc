#let c = json(bytes(sys.inputs.content))
#let faint = rgb("#5a6675")
#let colour = rgb((accept: "#1b6b3a", reject: "#b3261e", incomplete: "#855a00").at(c.decision))
#set document(title: "Lot certificate " + c.lot, date: none)
#set page(paper: "a4", margin: 15mm)
#set text(size: 9.5pt, fill: rgb("#1c2530"))
#set par(spacing: 0.7em)
#set table(stroke: (x: none, top: none, bottom: 0.4pt + rgb("#d9dee5")), inset: (left: 0pt, right: 6pt, y: 3pt))
#let title(words) = block(above: 11pt, below: 4pt, width: 100%, stroke: (bottom: 1pt), inset: (bottom: 3pt), strong(words))
#let heads(..words) = words.pos().map(word => text(fill: faint, size: 8.5pt, word))

#let body = [
  #grid(
    columns: (1fr, auto, auto), column-gutter: 8pt, align: horizon,
    [#text(size: 17pt, strong[Lot certificate: #c.lot]) \ #text(fill: faint, c.subtitle)],
    strong(c.company),
    if c.logo.len() > 0 { image(bytes(c.logo), height: 12mm) },
  )
  #block(width: 100%, fill: colour.lighten(90%), stroke: (left: 4pt + colour), inset: 9pt, above: 9pt)[
    #text(size: 16pt, fill: colour, strong(c.headline)) \ #c.reasons.join(" ") #strong(c.set_aside)
  ]
  #table(columns: (24mm, 1fr), ..c.facts.map(((name, value)) => (text(fill: faint, name), value)).flatten())

  #title[Parts that do not conform or are in doubt]
  #if c.faults.len() == 0 { c.no_faults } else {
    table(columns: (auto, auto, 1fr, auto), ..heads("Part", "Verdict", "Finding", "Place"), ..c.faults.flatten())
    text(fill: faint, c.more_faults)
  }

  #if c.capabilities.len() > 0 [
    #title[Readings, with 95 % confidence limits]
    #text(size: 8.5pt, table(
      columns: (1fr,) + (auto,) * 8,
      ..heads("Characteristic", "Limits", "n", "Mean", "s", "Cp", "Cpk", "Pp", "Ppk"), ..c.capabilities.flatten(),
    ))
    #for remark in c.capability_remarks [#remark #parbreak()]
    #text(fill: faint, c.more_capabilities)
    #grid(columns: (1fr, 1fr), column-gutter: 12pt, ..c.charts.map(chart => [
      #strong(chart.name) #image(bytes(chart.svg), format: "svg", alt: "Histogram of " + chart.name)
    ]))
  ]

  #for note in c.notes [Note: #note #parbreak()]
  #for quote in c.unused_cells [#quote #parbreak()]
  #title[Fingerprints (SHA-256)]
  #for fingerprint in c.fingerprints { text(font: "DejaVu Sans Mono", size: 7pt, fingerprint); linebreak() }
  #v(11mm)
  #grid(columns: (2fr, 1fr, 2fr), column-gutter: 16pt, stroke: (top: 0.5pt), inset: (top: 3pt),
    ..heads("Inspector", "Date", "Signature"))
  #v(3mm)
  #text(fill: faint, size: 8pt, c.footer)
]

// A crowded certificate is made smaller, so that the signature stands on the page that it signs.
#layout(room => {
  let sheet = block(width: room.width, body)
  scale(calc.min(1, room.height / measure(sheet).height) * 100%, origin: top, reflow: true, sheet)
})
