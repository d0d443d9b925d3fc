"""All guessing: a grid, the rule set, the options and the control plan in, the map of its table out.

`sheet.py` finds the blocks, by words (`layouts.py`) or by `shapes/`: the header, the columns of readings, the other
rows and the fields. `inputs/` then gives each field its role.
"""
