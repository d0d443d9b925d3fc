# What cannot be meant. The thresholds are conventions, set so that every fit of ISO 286 lies inside them.
lookups:
  grade_of_width:
    table: ../tables/iso286_grades.csv
    match: {tolerance: (upper_tolerance - lower_tolerance) / 1000}
    range: {size: abs(nominal_size)}

functions:
  is_whole: {of: [size], formula: "size == round(size, 0)"}
  # No fundamental deviation of ISO 286 exceeds 0.3 mm and 1 % of the size; a stock allowance may, but has a wide zone.
  is_near:
    of: [distance, width]
    formula: >-
      has_no_size or distance <= 0.3 * abs(nominal_size)
      and (distance <= 0.3 mm + 0.01 * abs(nominal_size) or not given(width) or distance <= 2 * width)
  looks_like_microns:
    of: [low, high]
    formula: >-
      row_unit == 'mm' and not has_no_size and is_whole(low) and is_whole(high)
      and max(abs(low), abs(high)) > max(5 mm, abs(nominal_size) / 4)

values:
  limits_width:
    formula: abs(upper_limit - lower_limit)
    unit: mm
  is_width_of_a_grade:
    formula: >-
      row_unit == 'mm' and is_whole(lower_tolerance) and is_whole(upper_tolerance)
      and lower_tolerance != -upper_tolerance and known(grade_of_width.grade) and grade_of_width.grade >= 5
  has_micron_deviations:
    formula: looks_like_microns(first(lower_tolerance, 0), first(upper_tolerance, 0)) or is_width_of_a_grade
  is_zero_zone_meant:
    formula: has_no_size and (has_modifier or given(bonus))

constraints:
  - inputs: [lower_limit]
    check: is_near(lower_limit - nominal_size, limits_width)
    message: is far above the nominal of {nominal_size / 1 mm}; one of the two is wrong
  - inputs: [upper_limit]
    check: is_near(nominal_size - upper_limit, limits_width)
    message: is far below the nominal of {nominal_size / 1 mm}; if it is a deviation, head it upper_tolerance
  - inputs: [tolerance]
    when: given(nominal) and classes.form == 'limits'
    check: >-
      is_near(first(required_lower - nominal, 0), required_upper - required_lower)
      and is_near(first(nominal - required_upper, 0), required_upper - required_lower)
    message: gives limits far from the nominal of {nominal / 1 mm}; write deviations with their signs
  - inputs: [lower_tolerance]
    when: not has_no_size
    check: lower_tolerance < 0.9 * abs(nominal_size) or row_unit == 'mm' and is_whole(lower_tolerance)
    message: is about as large as the nominal; if it is a limit, head it lower_limit
  - inputs: [upper_limit]
    when: lower_limit == upper_limit
    check: is_zero_zone_meant and upper_limit == 0
    message: is the lower limit too, so the zone has no width
  - inputs: [upper_tolerance]
    when: lower_tolerance == upper_tolerance and not has_limit and not is_individual
    check: is_zero_zone_meant and upper_tolerance == 0
    message: is the lower deviation too, so the zone has no width
  - inputs: [tolerance]
    when: has_lower and known(required_lower) and known(required_upper) and requires_lower and requires_upper
    check: required_lower != required_upper
    message: leaves a zone of no width
  - inputs: [upper_limit, upper_tolerance, tolerance]
    when: not has_lower and has_upper and drawn_upper <= 0 and is_zone
    check: is_zero_zone_meant and drawn_upper == 0
    message: is not the width of a zone, which is above 0, or 0 at MMC or LMC
  - inputs: [upper_tolerance]
    check: not has_micron_deviations or upper_tolerance == 0
    message: &microns looks like µm on a nominal of {nominal_size}; put its unit in its header, or write the limits
  - inputs: [lower_tolerance]
    check: not has_micron_deviations or lower_tolerance == 0
    message: *microns
  - inputs: [tolerance]
    when: classes.form == 'deviations' and not given(classes.unit)
    check: not looks_like_microns(classes.lower, classes.upper)
    message: looks like µm on a nominal of {nominal_size}; write its unit after it
  - inputs: [tolerance]
    when: classes.form == 'bare' and requires_zone and row_unit == 'mm' and not is_control('roughness')
    check: bare_width < 5 mm
    message: is too wide for a geometric tolerance, and may be a basic size or in µm; if it is meant, write MAX after it
  - inputs: [tolerance]
    when: classes.form == 'general' and given(characteristic) and not has_both_sides
    check: not matches(characteristic, '±|[+]/-|[0-9] ?([EFGHKNPefghkmnp]|JS|js)([5-9]|1[0-3])([^0-9A-Za-z]|$)')
    message: is a general tolerance, but the name '{characteristic}' holds one of its own; write that as the tolerance
  - inputs: [measured]
    when: given(characteristic) and matches(characteristic, '^#(N/A|[A-Z/0]+[!?])$')
    check: not (measured < 0 and not has_both_sides) and not (given(tolerance) and classes.form == 'general')
    message: is judged by what its name says, but the name is the error {characteristic}
  - inputs: [size_upper_limit]
    check: size_lower_limit < size_upper_limit
    message: is not above size_lower_limit
  - inputs: [bonus]
    when: has_bonus and row_unit == 'mm'
    check: bonus < 5 mm or bonus <= 10 * drawn_upper
    message: is too large for a bonus on a tolerance of {drawn_upper}; if it is in µm, put [µm] in its header

examples:
  - {given: {characteristic: '#REF!', upper_limit: 0.05, measured: -0.3}, expect: {dimension.tolerance: unjudged}}
  - {given: {characteristic: '#REF!', upper_limit: 0.05, measured: 0}, expect: {dimension.tolerance: pass}}
  - {given: {characteristic: '#N/A', nominal: 20, tolerance: ISO 2768-m, measured: 20}, expect: {dimension.tolerance: unjudged}}
  - {given: {nominal: 1, lower_limit: 1.3, measured: 2}, expect: {dimension.tolerance: pass}}
  - {given: {nominal: 1, lower_limit: 1.31, measured: 2}, expect: {dimension.tolerance: unjudged}}
  - {given: {nominal: 100, lower_limit: 98.6, upper_limit: 98.7, measured: 98.7}, expect: {dimension.tolerance: pass}}
  - {given: {nominal: 100, lower_limit: 98.6, upper_limit: 98.69, measured: 98.6}, expect: {dimension.tolerance: unjudged}}
  - {given: {nominal: 50, lower_limit: 52, upper_limit: 53, measured: 52}, expect: {dimension.tolerance: pass}}
  - {given: {nominal: 50, lower_limit: 52.1, upper_limit: 53, measured: 53}, expect: {dimension.tolerance: unjudged}}
  - {given: {nominal: 10, tolerance: ±5, measured: 10}, expect: {dimension.tolerance: pass}}
  - {given: {nominal: 10, tolerance: ±6, measured: 10}, expect: {dimension.tolerance: unjudged}}
  - {given: {nominal: 10, tolerance: ±6.5, measured: 10}, expect: {dimension.tolerance: pass}}
  - {given: {nominal: 40, tolerance: ±10, measured: 40}, expect: {dimension.tolerance: pass}}
  - {given: {nominal: 39, tolerance: ±10, measured: 40}, expect: {dimension.tolerance: unjudged}}
  - {given: {characteristic: hole position, tolerance: 25, measured: 24.9}, expect: {dimension.tolerance: unjudged}}
  - {given: {characteristic: Rz, tolerance: 25, measured: 24.9}, expect: {dimension.tolerance: pass}}
  # At 200 mm, IT4 is 14 µm and IT5 20.
  - {given: {nominal: 200, lower_tolerance: 0, upper_tolerance: 14}, expect: {is_width_of_a_grade: no}}
  - {given: {nominal: 200, lower_tolerance: 0, upper_tolerance: 20, measured: 201}, expect: {dimension.tolerance: unjudged}}
  - {given: {nominal: 200, lower_tolerance: -10, upper_tolerance: 10, measured: 201}, expect: {dimension.tolerance: pass}}
  - {given: {nominal: 1500, lower_tolerance: 0, upper_tolerance: 290}, expect: {has_micron_deviations: no}}
  - {given: {nominal: 200, lower_tolerance: -45, upper_tolerance: 0, measured: 199}, expect: {has_micron_deviations: no}}
  - {given: {nominal: 20, upper_tolerance: 5, measured: 20}, expect: {dimension.tolerance: pass}}
  - {given: {characteristic: Ø20 H7, nominal: 20, tolerance: ISO 2768-m, measured: 20.1}, expect: {dimension.tolerance: unjudged}}
  - {given: {characteristic: 20 ±0.05, nominal: 20, tolerance: ISO 2768-m, measured: 20.1}, expect: {dimension.tolerance: unjudged}}
  - {given: {characteristic: depth of M8, nominal: 20, tolerance: ISO 2768-m, measured: 20.1}, expect: {dimension.tolerance: pass}}
