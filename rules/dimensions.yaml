id: dimensions
title: Toleranced dimensions
version: 1
description: >-
  One row to a reading. It must meet each of these that is given: lower_limit and upper_limit; nominal with signed
  tolerances; and tolerance, which holds a class, deviations or the whole requirement. One side may be open.
extends: common/uncertainty
include:
  - common/iso286
  - dimensions/requirement
  - dimensions/limits
  - dimensions/geometric
  - dimensions/plausibility
  - dimensions/attribute
  - words/dimensions
subject: characteristic
join: characteristic
wide: measured
plan_inputs: [nominal, tolerance, lower_tolerance, upper_tolerance, lower_limit, upper_limit, modifier, bonus, guard_band]

inputs:
  characteristic:
    type: text
    keep_case: true
    title: What was measured
    aliases: [feature, dimension, characteristic name, znak, charakteristika, kóta, parametr, parameter, cecha,
              charakterystyka, Merkmal, Prüfmerkmal]
  measured:
    unit: mm
    unit_from: unit
    title: The reading
    aliases: [actual, value, measured value, actual value, measurement, reading, naměřeno, naměřená hodnota, hodnota,
              skutečnost, skutečná hodnota, namerané, nameraná hodnota, skutočná hodnota, zmierzono, zmierzona,
              wartość, wartość zmierzona, wymiar zmierzony, wymiar rzeczywisty, pomiar, wynik pomiaru, Ist, Istwert,
              Istmaß, Messwert, gemessen]
  deviation:
    unit: mm
    unit_from: unit
    unit_role: deviation
    title: The reading less the nominal, for a row without a reading
    aliases: [dev, measured deviation, actual deviation, odchylka, naměřená odchylka, odchýlka, nameraná odchýlka,
              odchyłka, odchyłka zmierzona, Abweichung, Istabweichung, Istabmaß]
  reading_bound:
    choices: [below, above]
    title: The side of measured on which the reading lies, where its cell has < or >
  nominal:
    unit: mm
    unit_from: unit
    unit_role: drawing
    title: Nominal size
    aliases: [nominal size, nominal value, nom, jmenovitý rozměr, jmenovitá hodnota, nominál, menovitý rozmer,
              menovitá hodnota, nominał, wymiar nominalny, wartość nominalna, Nennmaß, Nennwert, Soll, Sollwert,
              Sollmaß]
  tolerance:
    type: text
    keep_case: true
    unit_from: unit
    unit_role: deviation
    title: "H7, ISO 2768-m, ±0.1, +0.2/-0.1, or the whole requirement: Ø14 H7, 11.9/12.1, 0.05 MAX"
    aliases: [tol, tolerance class, toleranční pole, tolerancia, tolerancja, pole tolerancji, Toleranz, Toleranzklasse,
              Passung, requirement, specification, požadavek, požiadavka, wymaganie, Anforderung]
  lower_tolerance:
    unit: mm
    unit_from: unit
    unit_role: deviation
    title: Lower deviation from nominal, with its sign
    aliases: [lower tol, lower deviation, tol-, -tol, dolní tolerance, dolní úchylka, dolní odchylka, dolná tolerancia,
              dolná odchýlka, odchyłka dolna, dolna odchyłka, tolerancja dolna, dolna tolerancja, unteres Abmaß,
              untere Toleranz, UTol]
  upper_tolerance:
    unit: mm
    unit_from: unit
    unit_role: deviation
    title: Upper deviation from nominal, with its sign
    aliases: [upper tol, upper deviation, tol+, +tol, horní tolerance, horní úchylka, horní odchylka, horná tolerancia,
              horná odchýlka, odchyłka górna, górna odchyłka, tolerancja górna, górna tolerancja, oberes Abmaß,
              obere Toleranz, OTol]
  lower_limit:
    unit: mm
    unit_from: unit
    unit_role: drawing
    title: Lower limit of size
    aliases: [LSL, min, minimum, lower, lower spec limit, dolní mez, dolní mezní rozměr, dolná medza,
              dolný medzný rozmer, dolna granica, granica dolna, wymiar dolny, untere Grenze, Untergrenze,
              unterer Grenzwert, Mindestmaß, UGW, UTG, USG]
  upper_limit:
    unit: mm
    unit_from: unit
    unit_role: drawing
    is_upper_limit: true
    title: Upper limit of size
    aliases: [USL, max, maximum, upper, upper spec limit, horní mez, horní mezní rozměr, horná medza,
              horný medzný rozmer, górna granica, granica górna, wymiar górny, obere Grenze, Obergrenze,
              oberer Grenzwert, Höchstmaß, OGW, OTG, OSG]
  unit:
    type: text
    keep_case: true
    title: The unit of the row's numbers, if it is not mm
    aliases: [units, uom, jednotka, jednotky, jednostka, Einheit]
  uncertainty: {unit_from: unit, unit_role: deviation}
  lowest_point: {unit: mm, unit_from: unit, title: The lowest that the machine found beside the reading}
  highest_point: {unit: mm, unit_from: unit, title: The highest that the machine found beside the reading}
  id_is_counted:
    type: boolean
    title: The id only counts the pieces of its own file, as in a machine's file without serial numbers

values:
  is_read_as_deviation:
    formula: given(deviation) and not given(measured) and is_toleranced
  size_read:
    title: Reading
    formula: >-
      measured if not is_read_as_deviation else deviation if is_zone else nominal_size + deviation
    unit: mm
  is_bound_within_limits:
    formula: >-
      has_upper and measured <= drawn_upper and (not has_lower or drawn_lower <= 0) if reading_bound == 'below'
      else has_lower and measured >= drawn_lower and not has_upper
  has_reading:
    formula: >-
      given(measured) or given(deviation_x) or given(deviation_y) or given(lowest_point) or given(highest_point)
      or is_read_as_deviation
  reading:
    title: Reading
    formula: >-
      unjudged(f'a reading of {measured_roughness} cannot be judged by a limit of {required_control.roughness}')
        if is_other_roughness
      else (measured if is_bound_within_limits
            else unjudged(f'the reading is only known to be {reading_bound} its figure, and may be outside'))
        if given(reading_bound) and given(measured)
      else unjudged(f'{tolerance} may be a ± tolerance or the whole width, and only the first passes: write ± before it')
        if is_bare_deviation and abs(size_read - nominal_size) > bare_width / 2
          and abs(size_read - nominal_size) <= bare_width
      else unjudged(f'the reading is on a limit that {tolerance} excludes')
        if has_strict_limit and (has_lower and size_read == drawn_lower or has_upper and size_read == drawn_upper)
      else unjudged(f'the reading may be in mm or in {row_unit}: give unit')
        if is_in_requirement_unit and row_unit in ('µm', 'um') and has_upper and 0 < size_read < drawn_upper / 50
      else size_of_error if not has_lower and has_upper and given(size_read) and size_read < 0 and is_zone
      else first(max(size_read, position), size_read, position) if has_position
      else larger(highest_point, size_read) if given(highest_point) and has_upper and highest_point + first(g, 0) > drawn_upper
      else smaller(lowest_point, size_read) if given(lowest_point) and has_lower and lowest_point - first(g, 0) < drawn_lower
      else first(size_read, highest_point, lowest_point) if given(highest_point) or given(lowest_point)
      else size_read
    unit: mm
  lower:
    title: Lower limit
    formula: >-
      no_limit if not has_lower or has_natural_lower and reading >= drawn_lower else drawn_lower
    unit: mm
  upper:
    title: Upper limit
    formula: >-
      unjudged(why_no_limit) if not has_lower and not has_upper and given(tolerance)
      else no_limit if not has_upper or has_natural_upper and reading <= drawn_upper
      else drawn_upper + earned_bonus if has_bonus
      else drawn_upper
    unit: mm
  why_no_limit:
    formula: >-
      f"'{tolerance}' is a size with no tolerance" if classes.form == 'size'
      else f"tolerance '{tolerance}' is not a tolerance, such as H7, g6, ISO 2768-m, ±0.1 or +0.2/-0.1"
  is_reference:
    formula: given(tolerance) and not has_limit and not has_deviation and known(classes.form) and classes.form == 'reference'

rules:
  - id: dimension.tolerance
    title: The reading is within its limits
    when: has_reading and not is_reference
    check: lower <= reading <= upper
    what: reading
    guard_band: g
    unit_from: row_unit
    source: The drawing; ISO 286 or ISO 2768 for a class
    source_from: limits_source
    basis: standard
    hint: Measure again; then rework or scrap the part, or obtain a concession.

coverage:
  gaps:
    - when: not judged() and known(result) and is_toleranced
      message: measured is blank, and an OK does not stand in for the reading that limits ask for
    - {when: not judged() and not is_reference, message: "measured is blank, so nothing on this row is checked"}
    - when: has_bonus and is_out_of_size and reading <= upper
      message: >-
        feature_size {feature_size / 1 mm} is outside its limits {size_lower_limit / 1 mm} to {size_upper_limit / 1 mm},
        and a feature must meet its size too

templates:
  dimensions:
    - {id: 1, lot: L1, characteristic: bore, nominal: 20, tolerance: H7, measured: 20.012, uncertainty: 0.002}
    - {id: 1, lot: L1, characteristic: length, nominal: 85, tolerance: ISO 2768-m, measured: 85.1}
    - {id: 1, lot: L1, characteristic: groove, nominal: 3, lower_tolerance: 0, upper_tolerance: 0.2, measured: 3.08}
    - {id: 1, lot: L1, characteristic: torque, lower_limit: 18, upper_limit: 22, unit: N·m, measured: 20.4}

examples:
  - {given: {measured: 10, lower_limit: 10, upper_limit: 11}, expect: {dimension.tolerance: pass, row.checked: none}}
  - {given: {measured: 11.01, lower_limit: 10, upper_limit: 11}, expect: {dimension.tolerance: fail}}
  - title: On the limit, although 25.3 - 25 exceeds 0.3 in binary
    given: {measured: 25.3, nominal: 25, lower_tolerance: -0.3, upper_tolerance: 0.3}
    expect: {dimension.tolerance: pass, lower: 24.70, upper: 25.30}
  - {given: {measured: 0.02, upper_limit: 0.05, tolerance: ISO 2768-m}, expect: {dimension.tolerance: pass, lower: none}}
  - {given: {measured: 9, nominal: 10, upper_limit: 10.1, tolerance: ±0.5}, expect: {lower: 9.50, upper: 10.10}}
  - {given: {measured: 9, lower_limit: 8, tolerance: ±0.5}, expect: {dimension.tolerance: pass, upper: none}}
  - {given: {measured: 9, upper_limit: 10, tolerance: ±0.5, lower_tolerance: -1}, expect: {dimension.tolerance: unjudged}}
  - {given: {measured: 10, lower_limit: 11, upper_limit: 9}, expect: {dimension.tolerance: unjudged}}
  - {given: {measured: 10, nominal: 10}, expect: {dimension.tolerance: unjudged}}
  - {given: {measured: 10, tolerance: ±0.5}, expect: {dimension.tolerance: unjudged}}
  - {given: {nominal: 10, tolerance: H7}, expect: {dimension.tolerance: none, row.checked: unjudged}}
  - {given: {measured: 20, nominal: 20, tolerance: H7/g6}, expect: {dimension.tolerance: unjudged}}
  - {given: {measured: 20, nominal: 20, tolerance: 30H7}, expect: {dimension.tolerance: unjudged}}
  - {given: {measured: 20, nominal: 20, tolerance: 20H7, unit: MM}, expect: {dimension.tolerance: pass}}
  - {given: {measured: 2, nominal: 2, tolerance: H7, unit: N}, expect: {dimension.tolerance: unjudged}}
  - {given: {measured: 30.4, nominal: 30, tolerance: ±0.5°, unit: deg}, expect: {dimension.tolerance: pass}}
  - {given: {measured: 30.4, nominal: 30, tolerance: ±0.5°, unit: mm}, expect: {dimension.tolerance: unjudged}}
  - {given: {nominal: 30, tolerance: ISO 2768-m}, expect: {lower: 29.80, upper: 30.20, limits_source: ISO 2768-1}}
  - {given: {nominal: 30, tolerance: +0.2/-0.1}, expect: {lower: 29.90, upper: 30.20}}
  - {given: {measured: 9, upper_limit: 10, uncertainty: 1}, expect: {dimension.tolerance: pass}}
  - {given: {measured: 9.5, upper_limit: 10, uncertainty: 1}, expect: {dimension.tolerance: inconclusive}}
  - {given: {measured: 11.1, upper_limit: 10, uncertainty: 1}, expect: {dimension.tolerance: fail, g: 1.000}}
  - {given: {measured: 9.5, upper_limit: 10, uncertainty: 1, guard_band: 0}, expect: {dimension.tolerance: pass}}
  - {given: {measured: 7, tolerance: 25 REF}, expect: {dimension.tolerance: none, row.checked: none}}
  - {given: {measured: 7, tolerance: (25), lower_limit: 24}, expect: {dimension.tolerance: fail}}
  - given: {measured: 7, tolerance: Ø7}
    expect: {dimension.tolerance: unjudged, why_no_limit: "'Ø7' is a size with no tolerance"}
  - {given: {measured: 7, tolerance: see drawing}, expect: {dimension.tolerance: unjudged}}
  - {given: {measured: 0.05, tolerance: <0.05}, expect: {dimension.tolerance: unjudged}}
  - {given: {measured: 3, tolerance: ">3"}, expect: {dimension.tolerance: unjudged}}
  - {given: {measured: 0.04, tolerance: <0.05}, expect: {dimension.tolerance: pass}}
  - {given: {measured: 20, lowest_point: 19.9, highest_point: 20.1, tolerance: 20 ±0.1}, expect: {reading: 20.00}}
  - {given: {measured: 20, lowest_point: 19.9, highest_point: 20.11, tolerance: 20 ±0.1}, expect: {reading: 20.110}}
  - {given: {measured: 20, lowest_point: 19.89, highest_point: 20.1, tolerance: 20 ±0.1}, expect: {reading: 19.890}}
  - {given: {highest_point: 0.3, upper_limit: 0.4}, expect: {dimension.tolerance: pass}}
  - {given: {deviation: -0.04, nominal: 20, tolerance: ±0.05}, expect: {reading: 19.960, dimension.tolerance: pass}}
  - {given: {deviation: 22 µm, tolerance: Ø20 H7}, expect: {reading: 20.0220, dimension.tolerance: fail}}
  - {given: {deviation: 0.02, tolerance: Flatness 0.05}, expect: {reading: 0.0200, dimension.tolerance: pass}}
  - {given: {deviation: 0, measured: 20.1, tolerance: 20 ±0.05}, expect: {dimension.tolerance: fail}}
  - {given: {deviation: 0.01, upper_limit: 20}, expect: {dimension.tolerance: unjudged}}
  - {given: {deviation: 0, result: OK}, expect: {dimension.tolerance: none, dimension.attribute: pass}}
  - {given: {measured: 0.05, reading_bound: below, tolerance: <0.05}, expect: {dimension.tolerance: pass}}
  - {given: {measured: 0.1, reading_bound: below, tolerance: 0.05 MAX}, expect: {dimension.tolerance: unjudged}}
  - {given: {measured: 1, reading_bound: below, lower_limit: 0, upper_limit: 2}, expect: {dimension.tolerance: pass}}
  - {given: {measured: 20, reading_bound: below, tolerance: 20 ±0.1}, expect: {dimension.tolerance: unjudged}}
  - {given: {measured: 100, reading_bound: above, lower_limit: 100}, expect: {dimension.tolerance: pass}}
  - {given: {measured: 99, reading_bound: above, lower_limit: 100}, expect: {dimension.tolerance: unjudged}}
  - {given: {measured: 20, reading_bound: above, tolerance: 20 ±0.1}, expect: {dimension.tolerance: unjudged}}
  # A number alone beside a nominal may be ± or the whole width.
  - {given: {measured: 20.1, nominal: 20, tolerance: 0.2}, expect: {dimension.tolerance: pass}}
  - {given: {measured: 19.85, nominal: 20, tolerance: 0.2}, expect: {dimension.tolerance: unjudged}}
  - {given: {measured: 20.21, nominal: 20, tolerance: 0.2}, expect: {dimension.tolerance: fail}}
  # A reading without a unit, beside a requirement in µm.
  - {given: {measured: 0.099, tolerance: 5 µm MAX}, expect: {dimension.tolerance: unjudged}}
  - {given: {measured: 0.1, tolerance: 5 µm MAX}, expect: {dimension.tolerance: pass}}
  - {given: {measured: 0.006, tolerance: 5 µm MAX, unit: mm}, expect: {dimension.tolerance: fail}}
