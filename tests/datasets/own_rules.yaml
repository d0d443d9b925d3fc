# A user's rule set that has no input's name in common with `dimensions`.
id: own
title: Sizes under other names
subject: spot
join: spot
wide: size
inputs:
  spot: {type: text, keep_case: true, aliases: [Characteristic]}
  size: {unit: mm, aliases: [Actual]}
  basic: {unit: mm, aliases: [Nominal]}
  below: {unit: mm, aliases: [-Tol]}
  above: {unit: mm, aliases: [+Tol]}
  least: {unit: mm, aliases: [LSL]}
  most: {unit: mm, aliases: [USL]}
columns:
  readings: [size]
  zone:
    reading: size
    nominal: basic
    lower_deviation: below
    upper_deviation: above
    lower_limit: least
    upper_limit: most
  roles: {name: spot}
values:
  lower: {formula: "first(least, basic + below)", unit: mm}
  upper: {formula: "first(most, basic + above)", unit: mm}
rules:
  - id: own.size
    title: The size is within its limits
    when: given(size)
    check: lower <= size <= upper
    source: The drawing
    basis: company
