"""The stages of parsing a part's description.

`tokens` gives each word its role from the `vocabulary`. A `sentence` divides the tokens into clauses and matches
patterns of roles. `nouns` finds what the part is, and `threads`, `leads`, `lengths`, `classes` and `unthreaded` each
take the numbers that their patterns explain. A number that no pattern explains is left out. `joints` finds the
words for a weld, a form of joint and a solder.
"""
