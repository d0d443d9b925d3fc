# What can be checked of a screw without its load: whether its size, length and class exist. Odd sizes are sold, so
# these are warnings.
include: screws.yaml
when: role == 'bolt'

lookups:
  named_standard:
    title: the table of fastener standards
    table: ../tables/fastener_standards.csv
    match: {standard: part.standard}
  own_size:
    title: the table of fastener sizes
    table: ../tables/fastener_sizes.csv
    match: {standard: part.standard, diameter: d}
  equivalent_size:
    title: the table of fastener sizes
    table: ../tables/fastener_sizes.csv
    match: {standard: named_standard.sizes_of, diameter: d}
  series_length:
    title: the series of screw lengths
    table: ../tables/fastener_lengths.csv
    match: {series: length_series}
    range: {length: nominal_length}
  class_for_size:
    title: the table of property classes and grades
    table: ../tables/fastener_classes.csv
    match: {class: named_class, family: family}
    range: {diameter: d}

values:
  names_a_screw_standard:
    formula: known(named_standard.kind) and named_standard.kind == 'bolt'
  nominal_length:
    title: Length of the screw
    # The column may hold a free length, so it counts only beside a standard.
    formula: part.length if known(part.length) or not known(part.standard) else length
    unit: mm
  length_series:
    title: The series of lengths
    formula: >-
      named_standard.sizes_of if known(part.standard) else 'any' if not known(part.head)
      else part.head if part.head in ('socket', 'hexagon', 'countersunk', 'button', 'pan', 'set') else 'any'
  neighbouring_lengths:
    formula: >-
      f'{series_length.length_over} or {series_length.length_up_to}' if series_length.length_over > 0
      else f'{series_length.length_up_to}'
  is_headless_rod:
    formula: known(part.head) and part.head == 'none'
  within_range:
    title: Within the standard's range of lengths
    formula: >-
      not known(equivalent_size.shortest) or equivalent_size.shortest <= nominal_length <= equivalent_size.longest
  beyond_range:
    title: Beyond the standard's range of lengths
    formula: "true"
    caveat: the length is of the series, but beyond the standard's range for the size; most ranges rest on one source
  named_class:
    title: Property class
    formula: property_class if given(property_class) else part.property_class
  class_in_words:
    formula: "f'class {named_class}' if known(named_class) else 'such class'"
  names_a_class:
    formula: stated(property_class) or known(named_class)
  special_form:
    formula: >-
      part.special if known(part.special)
      else 'set' if known(named_standard.head) and named_standard.head == 'set' and loading == 'tension' else ''

rules:
  - id: fastener.size
    title: The named standard has this size
    when: known(part.standard) and known(d) and (known(named_standard.sizes_of) or not names_a_screw_standard)
    check: names_a_screw_standard and family == 'M' and (known(own_size.diameter) or known(equivalent_size.diameter))
    message: >-
      {part.standard}
      {'has no such size' if names_a_screw_standard else 'is not among the known standards for screws'}
    severity: warning
    source: The table of dimensions in the named standard, or in its ISO equivalent
    source_from: "f'{named_standard.sizes_of}, table of dimensions' if known(named_standard.sizes_of) else part.standard"
    basis: standard
    hint: Check the standard's number, or take a size that it has.
  - id: fastener.length
    title: The length is one of the series
    when: known(d) and family == 'M' and not is_headless_rod and known(series_length.length_up_to)
    check: nominal_length == series_length.length_up_to and (within_range or beyond_range)
    message: "the length {nominal_length} is not of the series; take {neighbouring_lengths}"
    severity: warning
    source: ISO 4762, 4014, 4017, 10642, 7380-1, 7045 and 4026 to 4029, table of dimensions
    source_from: >-
      f'{length_series}, table of dimensions' if known(part.standard) else 'the lengths of ISO screws with such a head'
    basis: standard
    hint: Take a length of the series, which every supplier stocks.
  - id: fastener.class
    title: The property class or grade exists for this size
    # A class that the described material excludes has its own finding.
    when: >-
      names_a_class and known(d) and family in ('M', 'UN')
      and (named_class != '18-8' if known(named_class) else not (known(part.alloy) or known(part.steel)))
    check: known(class_for_size.family)
    message: "there is no {class_in_words} for {thread}"
    severity: warning
    source: ISO 898-1 and ISO 3506-1, mechanical properties; SAE J429; ASTM A574, A307, A193 and F593
    basis: standard
    hint: Metric bolts have classes such as 8.8, 10.9 or A2-70, and inch bolts have grades such as SAE 5.

coverage:
  gaps:
    - when: role == 'bolt' and loaded and special_form == 'waisted' and not given(shank_diameter)
      message: a waisted bolt is weakest in its shank; give shank_diameter
    - when: role == 'bolt' and given(force) and special_form in ('hollow', 'lifting', 'set')
            and not given(allowable_stress)
      message: >-
        a {special_form} screw does not bear the tension that its thread does; give allowable_stress from its maker's
        rating
  shows:
    kind: kind
    thread: thread if filled(thread) or not is_open or known(P) else missing()
    length: length
    property_class: named_class
    standard: part.standard
  remarks:
    - when: role == 'bolt' and known(d) and not names_a_class
      message: bolts that state no class
    - when: known(named_standard.withdrawn)
      message: "{part.standard} is withdrawn and succeeded by {named_standard.equivalent}"
    - when: known(named_standard.equivalent) and not known(named_standard.withdrawn)
      message: "{part.standard} corresponds to {named_standard.equivalent}"
  unclear:
    - when: known(part.unclear) and not (filled(kind) or filled(thread) or filled(diameter) or is_open and known(P))
      message: "{part.unclear}"

examples:
  - given: {description: ISO 4762 M5x20 8.8}
    expect: {fastener.size: pass, fastener.length: pass, fastener.class: pass, within_range: true, row.checked: none}
  - {given: {description: DIN 912 M7x20}, expect: {fastener.size: fail, fastener.length: pass, fastener.class: none}}
  - {title: DIN 912 has M18 and ISO 4762 has not, given: {description: DIN 912 M18x60}, expect: {fastener.size: pass}}
  - {given: {description: ISO 4762 M18x60}, expect: {fastener.size: fail}}
  - {given: {description: DIN 933 M18x60}, expect: {fastener.size: pass}}
  - {given: {description: Screw ISO 4726 M6x20}, expect: {fastener.size: fail, fastener.length: none}}
  - {given: {description: Screw DIN 934 M6x20}, expect: {fastener.size: fail}}
  - {given: {description: ISO 4762 1/4-20 x 1}, expect: {fastener.size: fail, fastener.length: none}}
  - {title: Not tabled, given: {description: DIN 603 M8x33}, expect: {fastener.size: none, fastener.length: none}}
  - {given: {description: Nut DIN 934 M8}, expect: {fastener.size: none}}
  - {given: {description: ISO 4762 M4x15}, expect: {fastener.length: fail, neighbouring_lengths: 14 mm or 16 mm}}
  - {given: {description: ISO 4762 M2x2}, expect: {fastener.length: pass, neighbouring_lengths: 2 mm}}
  - {given: {description: ISO 4762 M1.6x2.5}, expect: {neighbouring_lengths: 2 mm or 2.5 mm}}
  - {given: {description: ISO 4762 M4, length: 15}, expect: {fastener.length: fail}}
  - {title: A free length, given: {description: Bolt M4, length: 15}, expect: {fastener.length: none}}
  - {given: {description: ISO 4762 M3x50}, expect: {fastener.length: pass, within_range: false}}
  - {given: {description: ISO 4762 M3x4}, expect: {fastener.length: pass, within_range: false}}
  - {given: {description: ISO 4762 M3x5}, expect: {within_range: true}}
  - {given: {description: ISO 4762 M3x30}, expect: {within_range: true}}
  - {given: {description: M3x14 button head screw}, expect: {fastener.length: pass, length_series: button}}
  - {given: {description: M3x14 countersunk screw}, expect: {fastener.length: fail, fastener.size: none}}
  - {given: {description: M3x14 flange screw}, expect: {fastener.length: pass, length_series: any}}
  - {given: {description: Screw M3x15}, expect: {fastener.length: fail}}
  - {given: {description: Threaded rod M8x333}, expect: {fastener.length: none}}
  - {given: {description: ISO 4017 M8x30 8.9}, expect: {fastener.class: fail, row.checked: none}}
  - {given: {kind: bolt, thread: M16, property_class: 9.8}, expect: {fastener.class: pass}}
  - {given: {description: Bolt M20x80 9.8}, expect: {fastener.class: fail}}
  - {given: {description: Hex bolt 1/4-20 x 1 grade 5}, expect: {fastener.class: pass}}
  - {given: {description: Hex bolt 2-4.5 x 8 grade 8}, expect: {fastener.class: fail}}
  - {given: {description: Hex bolt 3/8-16 x 1 8.8}, expect: {fastener.class: fail}}
  - {given: {description: Eye bolt DIN 580 M8 8.8, force: 17000}, expect: {row.checked: unjudged}}
  - {given: {description: Vented screw M8x20 A2-70, force: 100}, expect: {row.checked: unjudged}}
  - {given: {description: Vented screw M8x20 A2-70, force: 100, allowable_stress: 90}, expect: {row.checked: none}}
  - {given: {description: ISO 4026 M8x20 A2-70, force: 12000}, expect: {row.checked: unjudged}}
  - {given: {description: ISO 4026 M8x20 A2-70, force: 100, loading: compression}, expect: {row.checked: none}}
  - {given: {description: ISO 4762 M8x20 A2-70, force: 100}, expect: {row.checked: none}}
  - {given: {description: Lead screw Tr8x8}, expect: {row.checked: none, thread.standard_size: none}}
  - {given: {description: Lead screw Tr8x8, starts: 4}, expect: {P: 2, lead: 8}}
  - {given: {description: Lead screw Tr8x8, thread: Tr8x8(P2)}, expect: {P: 2, row.checked: none}}
  - {given: {description: Lifting eye bolt M8 4.6, force: 6000}, expect: {row.checked: unjudged}}
  - {given: {description: ISO 3266 M8 4.6, force: 6000}, expect: {row.checked: unjudged}}
  - {given: {description: Ringschraube M8 4.6}, expect: {row.checked: none}}
  - {given: {description: Eye bolt DIN 444 M8x40 4.6, force: 100}, expect: {row.checked: none}}
  - {given: {description: DIN 2510 M12x80 8.8, force: 100}, expect: {row.checked: unjudged}}
  - {given: {description: Waisted stud M12x80 8.8, preload: 100}, expect: {row.checked: unjudged}}
  - {given: {description: Waisted stud M12x80 8.8, force: 100, shank_diameter: 8.5}, expect: {row.checked: none}}
  - {given: {description: Waisted stud M12x80 8.8}, expect: {row.checked: none}}
