"""Private: a source in, typed batches out. `read.py` leads each source through these stages, in this order:

sources      the files, queries and frames that the user named
formats      bytes to a grid of cells; `machines` gives a table at once
propose      a grid to its map, by the vocabulary in `words`
maps         a chunk and its map to a row for each reading
accounting   what the map leaves out: named, or in doubt
cells        raw cells to numbers, units and choices
joining      what --with and --set add
contract     pandera validates the batch

`together.py` takes many small tables through the stages from `cells` on as one.
"""
