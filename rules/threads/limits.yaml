# The limits of size of a thread, from its class or from stated deviations.
include: [unified.yaml, acme.yaml, engagement.yaml]

inputs:
  side:
    title: Which thread of a fit was measured
    aliases: [thread side, strana, strona, Seite]
    choices:
      external: [ext, male, bolt, screw, vnější, šroub, vonkajší, skrutka, zewnętrzny, śruba, außen, Außengewinde]
      internal: [int, female, nut, vnitřní, matice, vnútorný, matica, wewnętrzny, nakrętka, innen, Innengewinde]
  lower_deviation:
    unit: mm
    unit_by: unit
    title: Lower deviation of the pitch diameter, in place of the class's
    aliases: [dolní úchylka, dolní odchylka, dolná odchýlka, odchyłka dolna, dolna odchyłka, unteres Abmaß]
  upper_deviation:
    unit: mm
    unit_by: unit
    title: Upper deviation of the pitch diameter, in place of the class's
    aliases: [horní úchylka, horní odchylka, horná odchýlka, odchyłka górna, górna odchyłka, oberes Abmaß]

lookups:
  zone: {parser: thread_class, of: measured_class}
  metric_position:
    title: ISO 965-1 (fundamental deviations)
    table: ../tables/iso965_deviations.csv
    match: {position: zone.position, pitch: P}
  metric_flanks:
    title: ISO 965-1 (pitch diameter tolerances)
    table: ../tables/iso965_pitch_tolerances.csv
    match: {side: zone.side, pitch: P, grade: zone.grade}
    range: {diameter: d}
  metric_crest:
    title: ISO 965-1 (crest diameter tolerances)
    table: ../tables/iso965_crest_tolerances.csv
    match: {side: zone.side, pitch: P, grade: zone.crest_grade}
  trapezoidal_position:
    title: ISO 2903 (fundamental deviations)
    table: ../tables/iso2903_deviations.csv
    match: {position: zone.position, pitch: P}
  trapezoidal_flanks:
    title: ISO 2903 (pitch diameter tolerances)
    table: ../tables/iso2903_pitch_tolerances.csv
    match: {side: zone.side, pitch: P, grade: zone.grade}
    range: {diameter: d}
  trapezoidal_crest:
    title: ISO 2903 (crest diameter tolerances)
    table: ../tables/iso2903_crest_tolerances.csv
    match: {side: measured_side, pitch: P}
  multistart:
    title: ISO 2903 (several starts)
    table: ../tables/iso2903_multistart.csv
    range: {starts: starts_in_lead}
  unified_class:
    title: ASME B1.1
    table: ../tables/unified_classes.csv
    match: {class: zone.name}
  pipe:
    title: ISO 228-1
    table: ../tables/iso228_tolerances.csv
    match: {size: designation.size}

functions:
  no_table:
    of: []
    formula: unjudged(f'there is no table of limits for this diameter of {thread}')
  by_class:
    of: [if_external, if_internal]
    formula: >-
      no_table() if not has_classes
      else no_class() if family == 'ACME' and not given(thread_class)
      else if_external if is_external else if_internal
  pitch_by_class:
    of: [if_external, if_internal]
    formula: >-
      by_class(if_external, if_internal) if has_classes
      else unjudged(f'there is no table of limits for {thread}: give lower_deviation and upper_deviation')

values:
  has_classes:
    formula: family in ('M', 'Tr', 'UN', 'ACME', 'G')
  limits_source:
    formula: >-
      'ISO 965-1' if family == 'M' else 'ISO 2903' if family == 'Tr' else 'ASME B1.1' if family == 'UN'
      else 'ASME B1.5' if family == 'ACME' else 'ISO 228-1' if family == 'G' else missing()
  pitch_source:
    formula: "'the stated deviations' if given(lower_deviation) or given(upper_deviation) else limits_source"
  implied_side:
    formula: >-
      profile.side if given(profile.side)
      else stated.side if given(stated.side) and not (known(family) and family == 'ACME')
      else pipe_without_class if family == 'G' and not given(thread_class) and not given(side)
      else thread_class if has_classes and not given(thread_class) and not given(upper_deviation)
      else missing(f'{thread} does not say whether the bolt or the nut was measured: give side')
  pipe_without_class:
    formula: "'internal'"
    caveat: a G thread without A or B is internal by ISO 228-1
  measured_side:
    title: The thread that was measured
    formula: >-
      implied_side if not given(side)
      else side if not given(implied_side) or side == implied_side
      else unjudged(f'side is {side}, but the designation or class is of an {implied_side} thread')
  is_external:
    formula: measured_side == 'external'
  measured_class:
    title: Tolerance class
    formula: >-
      thread_class if not given(thread_class) or family == 'ACME'
      else stated.external if is_external else stated.internal

  fundamental_deviation:
    title: Fundamental deviation, es or EI
    formula: >-
      metric_position.deviation if family == 'M'
      else trapezoidal_position.deviation if family == 'Tr'
      else -inch_rounded(unified_class.allowance * tolerance_2A) if family == 'UN'
      else -acme_allowance if family == 'ACME' and is_external
      else 0
    unit: mm
  class_tolerance:
    title: Pitch diameter tolerance, Td2 or TD2
    formula: >-
      metric_flanks.tolerance if family == 'M'
      else trapezoidal_flanks.tolerance * multistart.factor if family == 'Tr'
      else inch_rounded(unified_class.pitch_tolerance * tolerance_2A) if family == 'UN'
      else inch_rounded(acme_tolerance) if family == 'ACME'
      else pipe_tolerance
    unit: mm
  pipe_tolerance:
    formula: >-
      pipe.internal_pitch if not is_external and not given(thread_class)
      else pipe.class_a if zone.name == 'A' else pipe.class_b if zone.name == 'B'
      else unjudged(f'a G thread has class A or B, not {zone.name}')
    unit: mm
  crest_tolerance:
    title: Crest diameter tolerance, Td or TD1
    formula: >-
      metric_crest.tolerance if family == 'M'
      else trapezoidal_crest.tolerance if family == 'Tr'
      else inch_rounded(unified_class.major_tolerance * unified_pitch_term) if family == 'UN' and is_external
      else acme_crest_tolerance if family == 'ACME'
      else (pipe.major if is_external else pipe.internal_minor) if family == 'G'
      else no_table()
    unit: mm
  crest_deviation:
    title: Fundamental deviation of the major and minor diameters
    formula: fundamental_deviation if family in ('M', 'UN') else 0
    unit: mm
  coating_allowance:
    title: The allowance that a coating may fill
    formula: >-
      0 if not (known(designation.is_coated) and designation.is_coated)
      else metric_coating_allowance if family == 'M'
      else unified_coating_allowance if family == 'UN' and zone.name == '2A'
      else 0
    unit: mm
  metric_coating_allowance:
    formula: abs(fundamental_deviation)
    unit: mm
    source: ISO 965-1 and ISO 965-3
    caveat: the class is taken to hold before coating, so the maximum-material limit is that of h or H
  unified_coating_allowance:
    formula: abs(fundamental_deviation)
    unit: mm
    caveat: the class is taken to hold before coating; that 2A may then reach the basic size is unverified

  pitch_upper_deviation:
    title: Upper deviation of the pitch diameter
    formula: >-
      upper_deviation if given(upper_deviation)
      else pitch_by_class(fundamental_deviation + coating_allowance, fundamental_deviation + class_tolerance)
    unit: mm
  pitch_lower_deviation:
    title: Lower deviation of the pitch diameter
    formula: >-
      lower_deviation if given(lower_deviation)
      else pitch_by_class(fundamental_deviation - class_tolerance, fundamental_deviation - coating_allowance)
    unit: mm
  pitch_min: {title: Smallest pitch diameter, formula: d2 + pitch_lower_deviation, unit: mm}
  pitch_max: {title: Largest pitch diameter, formula: d2 + pitch_upper_deviation, unit: mm}
  major_min:
    title: Smallest major diameter
    formula: >-
      by_class(basic_size(d - crest_tolerance) if family == 'ACME' else major_max - coating_allowance - crest_tolerance,
               d + 2 * crest.clearance if family == 'Tr' else d + acme_clearance if family == 'ACME'
               else d + crest_deviation - coating_allowance)
    unit: mm
  major_max:
    title: Largest major diameter
    formula: by_class(d + crest_deviation + coating_allowance, no_limit)
    unit: mm
  minor_min:
    title: Smallest minor diameter
    formula: >-
      by_class(d3 - Td3 if family == 'Tr' else acme_least_core if family == 'ACME' else no_limit,
               unified_bore_min if family == 'UN' else D1 + crest_deviation - coating_allowance)
    unit: mm
  minor_max:
    title: Largest minor diameter
    formula: >-
      by_class(d3 if family in ('Tr', 'ACME') else no_table() if family == 'G'
               else D1 + crest_deviation + coating_allowance,
               unified_bore_max(zone.name) if family == 'UN' else minor_min + coating_allowance + crest_tolerance)
    unit: mm
  Td3:
    title: Tolerance of the screw's core
    formula: round(1.25 * trapezoidal_flanks.tolerance + abs(fundamental_deviation), 1 um)
    unit: mm
    source: ISO 2903

constraints:
  - inputs: [lower_deviation]
    check: abs(lower_deviation) < P
    message: is more than the pitch of {thread}; if it is in µm, say so in the header
  - inputs: [upper_deviation]
    check: abs(upper_deviation) < P
    message: is more than the pitch of {thread}; if it is in µm, say so in the header
  - inputs: [lower_deviation, upper_deviation]
    check: lower_deviation < upper_deviation
    message: leaves no zone between {lower_deviation} and {upper_deviation}

examples:
  - title: ISO 965-2
    given: {thread: M10-6g}
    expect: {pitch_min: 8.8620, pitch_max: 8.9940, major_min: 9.7320, major_max: 9.9680, minor_min: none,
             minor_max: 8.3440}
  - title: ISO 965-2
    given: {thread: M10, tolerance_class: 6H}
    expect: {pitch_min: 9.0260, pitch_max: 9.2060, major_min: 10.000, major_max: none, minor_min: 8.3760,
             minor_max: 8.6760}
  - title: After coating, the basic sizes bound the material, and the other limits stay
    given: {thread: M10-6g after plating}
    expect: {pitch_min: 8.8620, pitch_max: 9.0260, major_min: 9.7320, major_max: 10.0000, minor_max: 8.3760}
  - title: The limits of 6H, with 32 µm more on the side of least material
    given: {thread: M10-6G po pokovení}
    expect: {pitch_min: 9.0260, pitch_max: 9.2380, major_min: 10.0000, minor_min: 8.3760, minor_max: 8.7080}
  - {given: {thread: M10-6g before and after plating}, expect: {pitch_max: 8.9940}}
  - {given: {thread: M10-6g after plating, upper_deviation: -0.02}, expect: {pitch_max: 9.0060}}
  - {title: 0.2127 to 0.2175 in, given: {thread: 1/4-20 UNC-2A after plating}, expect: {pitch_min: 5.40258, pitch_max: 5.52450}}
  - {given: {thread: 1/4-20 UNC-1A after plating}, expect: {pitch_max: 5.49656}}
  - {given: {thread: Tr20x4-7e after plating}, expect: {pitch_max: 17.905}}
  - {given: {thread: M10-6G}, expect: {major_min: 10.032, minor_min: 8.408}}
  - {given: {thread: M10-5H/5h4h, side: internal}, expect: {pitch_min: 9.026, pitch_max: 9.166}}
  - {given: {thread: M10-5H/5h4h, side: external}, expect: {pitch_min: 8.920, major_min: 9.850}}
  - {given: {thread: M10-5H/5h4h}, expect: {pitch_max: none}}
  - {given: {thread: M10-6G, side: external}, expect: {measured_side: none}}
  - {given: {thread: M10-6g, side: external, tolerance_class: 6g}, expect: {pitch_max: 8.994}}
  - {given: {thread: M10-6g, tolerance_class: 4h}, expect: {pitch_max: none}}
  - {given: {thread: M10}, expect: {pitch_max: none}}
  - title: ISO 2903
    given: {thread: Tr20x4-7e}
    expect: {pitch_min: 17.640, pitch_max: 17.905, major_min: 19.700, major_max: 20.000, minor_min: 15.0740,
             minor_max: 15.500}
  - title: ISO 2903
    given: {thread: Tr24x5-7H}
    expect: {pitch_min: 21.500, pitch_max: 21.900, major_min: 24.500, minor_min: 19.000, minor_max: 19.450}
  - {given: {thread: Tr24x5-7e}, expect: {Td3: 0.4810}}
  - {title: Two starts widen 355 µm by 1.12, given: {thread: Tr40x14(P7)-7e}, expect: {class_tolerance: 0.3976}}
  - title: ASME B1.1 has 0.2127 to 0.2164 in, and 0.2408 to 0.2489 in
    given: {thread: 1/4-20 UNC-2A}
    expect: {pitch_min: 5.40258, pitch_max: 5.49656, major_min: 6.11632, major_max: 6.32206, tolerance_2A: 0.003731}
  - title: ASME B1.1 has 0.2764 to 0.2817 in
    given: {thread: 5/16-18-2B}
    expect: {pitch_min: 7.02056, pitch_max: 7.15518}
  - {title: ASME B1.1 has 0.2224 in, given: {thread: 1/4-20 UNC-2B}, expect: {pitch_max: 5.64896}}
  - {title: 0.211 to 0.220 in, given: {thread: 1/4-28 UNF-2B}, expect: {minor_min: 5.3594, minor_max: 5.5880}}
  - {title: 0.0667 to 0.0737 in, given: {thread: "#2-56 UNC-2B"}, expect: {minor_min: 1.69418, minor_max: 1.87198}}
  - {title: 0.0465 to 0.0514 in, given: {thread: "#0-80 UNF-2B"}, expect: {minor_min: 1.18110, minor_max: 1.30556}}
  - {title: 0.156 to 0.164 in, given: {thread: "#10-32 UNF-2B"}, expect: {minor_min: 3.9624, minor_max: 4.1656}}
  - {title: 0.145 to 0.155 in, given: {thread: "#10-24 UNC-2B"}, expect: {minor_min: 3.6830, minor_max: 3.9370}}
  - {title: 0.865 to 0.890 in, given: {thread: 1-8 UNC-2B}, expect: {minor_min: 21.9710, minor_max: 22.6060}}
  - {title: 0.527 to 0.5391 in, given: {thread: 5/8-11 UNC-3B}, expect: {minor_min: 13.3858, minor_max: 13.69314}}
  - {title: 0.5463 in, given: {thread: 5/8-12 UN-3B}, expect: {minor_max: 13.87602}}
  - {title: 0.5662 in, given: {thread: 5/8-16 UN-3B}, expect: {minor_max: 14.38148}}
  - title: ASME B1.5 has 0.4306 to 0.4443 in, 0.495 in, and 0.3594 to 0.38 in
    given: {thread: 1/2-10 ACME-2G, side: external}
    expect: {pitch_min: 10.93724, pitch_max: 11.28522, major_min: 12.5730, major_max: 12.7000, minor_min: 9.12876,
             minor_max: 9.6520, pitch_source: ASME B1.5}
  - {title: 0.6188 in, given: {thread: 5/8-8 ACME-2G, side: external}, expect: {major_min: 15.71752}}
  - {title: 0.37 in, given: {thread: 3/8-12 ACME-2G, side: external}, expect: {major_min: 9.3980}}
  - {title: 0.3731 in, given: {thread: 1/2-10 ACME-4G, side: external}, expect: {minor_min: 9.47674}}
  - title: 0.45 to 0.4637 in, 0.52 in, and 0.4 to 0.405 in
    given: {thread: 1/2-10 ACME-2G, side: internal}
    expect: {pitch_min: 11.4300, pitch_max: 11.77798, major_min: 13.2080, minor_min: 10.1600, minor_max: 10.2870}
  - {given: {thread: 1/2-10 ACME-2G}, expect: {pitch_max: none}}
  - {given: {thread: 1/2-10 ACME, side: external}, expect: {pitch_max: none}}
  - {given: {thread: M10, lower_deviation: 0, upper_deviation: 180}, expect: {pitch_min: 9.026, pitch_max: none}}
  - {given: {thread: M10, lower_deviation: -164, upper_deviation: 0}, expect: {pitch_min: none, pitch_max: 9.026}}
  - {given: {thread: M10, lower_deviation: 0.1, upper_deviation: 0.1}, expect: {pitch_min: none}}
  - title: ISO 228-1
    given: {thread: G1/2A}
    expect: {pitch_min: 19.651, pitch_max: 19.793, major_min: 20.671, major_max: 20.955, minor_max: none}
  - {title: ISO 228-1, given: {thread: G1/2B}, expect: {pitch_min: 19.509}}
  - {title: ISO 228-1, given: {thread: G1/2}, expect: {pitch_max: 19.935, minor_min: 18.631, minor_max: 19.172}}
  - {given: {thread: G1/2, side: external}, expect: {pitch_min: none}}
  - {given: {thread: Sq32x4}, expect: {pitch_min: none}}
  - {given: {thread: G1/2}, expect: {pitch_source: ISO 228-1}}
  - {given: {thread: Rc1/2}, expect: {measured_side: internal}}
  - given: {thread: S48x8, lower_deviation: -0.2, upper_deviation: -0.05}
    expect: {pitch_min: 41.80, pitch_max: 41.95, major_max: none}
