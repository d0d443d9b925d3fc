# The nut or the tapped hole: its class, and stripping by FED-STD-H28/2B, which takes shear strength as half of Rm.
include: [../../threads/unified.yaml, ../../threads/engagement.yaml, least_material.yaml]
when: role == 'bolt'

inputs:
  nut_class:
    type: integer
    min: 4
    max: 12
    title: The nut's property class
    aliases: [třída matice, trieda matice, klasa nakrętki, Mutterklasse, Mutternklasse]
  tensile_strength:
    unit: MPa
    above: 0
    max: 3000
    stated_in: class_strength.tensile_strength if has_class and known(class_strength.tensile_strength) else missing()
    default_from: >-
      other_material.tensile_strength if has_material and known(other_material.tensile_strength) else missing()
    title: Tensile strength Rm of a screw that has no class
    aliases: [Rm, mez pevnosti, pevnost v tahu, medza pevnosti, wytrzymałość na rozciąganie, Zugfestigkeit]
  tapped_material:
    type: text
    must_use: loaded
    title: "The material of the tapped part, such as S235, EN-GJL-250 or EN AW-6082"
    aliases: [materiál protikusu, materiał gwintowanej części, Einschraubwerkstoff]
  tapped_strength:
    unit: MPa
    above: 0
    max: 3000
    must_use: loaded
    default_from: >-
      tapped_part.tensile_strength if known(tapped_part.tensile_strength) or not given(tapped_material)
      else missing(f'the table has no strength for {tapped_material}')
    title: Tensile strength Rm of the tapped part or the nut
    aliases: [pevnost protikusu, pevnosť protikusu, wytrzymałość gwintowanej części, Festigkeit des Muttergewindes]
  stripping_safety:
    min: 1
    default: 1.5
    basis: convention
    must_use: loaded
    title: Safety factor against stripping
    aliases: [bezpečnost proti stržení, bezpečnosť proti strhnutiu, zapas na zerwanie gwintu, Abstreifsicherheit]

lookups:
  class_strength:
    title: the table of tensile strengths
    table: ../../tables/bolt_tensile_strengths.csv
    match: {class: property_class}
    range: {diameter: d}
  tapped_part:
    title: VDI 2230 (materials)
    table: ../../tables/vdi2230_materials.csv
    match: {material: tapped_material}

functions:
  sheared_width:
    of: [at_diameter, beyond_pitch_line]
    formula: pi * at_diameter / P * (P / 2 + beyond_pitch_line * tan(30 deg))

values:
  engagement_described:
    formula: given(engagement_length) or given(tapped_strength)
  nut_shear_area:
    title: Shear area of the nut's thread, to each mm of engagement
    formula: sheared_width(screw_major_min, screw_major_min - nut_pitch_max)
    unit: mm
    source: FED-STD-H28/2B
  screw_shear_area:
    title: Shear area of the screw's thread, to each mm of engagement
    formula: sheared_width(nut_minor_max, screw_pitch_min - nut_minor_max)
    unit: mm
    source: FED-STD-H28/2B
  thread_strength:
    title: The force that strips the weaker thread, to each mm of engagement
    formula: min(screw_shear_area * tensile_strength, nut_shear_area * tapped_strength) / 2
    unit: N/mm
  breaking_engagement:
    title: The engagement at which the screw breaks first
    formula: As * tensile_strength / thread_strength
    unit: mm
  greatest_bolt_force:
    title: Greatest force in the bolt
    formula: >-
      F if not preloaded
      else FM + F if given(force) and not shares_the_force and axial_case != 3
      else max(working_force, first(F, 0))
    unit: N
  is_too_weak_as_stated:
    formula: >-
      filled(tensile_strength) and tensile_strength < Re
      and greatest_bolt_force / As > tensile_strength * bolt_limit / Re

rules:
  - id: bolt.nut_class
    title: The nut is strong enough for the bolt
    when: given(nut_class)
    check: nut_class >= bolt_class.lowest_nut_class
    what: nut class
    governs: false
    source: ISO 898-2, the table of nuts and their mating bolts
    basis: standard
    hint: Take a nut of a higher class.
  - id: bolt.engagement
    title: The screw breaks before a thread strips
    when: engagement_described or given(tapped_material)
    check: engagement_length >= breaking_engagement
    what: length of engagement
    severity: warning
    governs: false
    source: FED-STD-H28/2B, length of engagement; examples 90.1 and 90.2
    basis: standard
    hint: Take a longer screw or a thread insert. A lightly loaded joint can hold with less.
  - id: bolt.stripping
    title: Neither thread strips
    when: engagement_described and (given(force) or preloaded)
    check: greatest_bolt_force <= thread_strength * engagement_length / stripping_safety
    source: FED-STD-H28/2B, shear areas; the safety is a convention
    basis: convention
    hint: Take a longer screw, a larger thread or a thread insert, or lower the preload.

coverage:
  gaps:
    - when: role == 'bolt' and known(is_too_weak_as_stated) and is_too_weak_as_stated
      message: tensile_strength {tensile_strength} is below the yield strength of {Re}, and too low for this load

constraints:
  - inputs: [yield_strength]
    # A class states the least strength, which a certificate may exceed, but not by this much.
    when: role == 'bolt'
    check: yield_strength <= 1.25 * class_strength.tensile_strength
    message: is far above even the tensile strength of class {property_class}, {class_strength.tensile_strength}
  - inputs: [nut_class]
    check: nut_class in (4, 5, 6, 8, 9, 10, 12)
    message: is no class of ISO 898-2
  - inputs: [engagement_length]
    when: role == 'bolt'
    check: engagement_length <= part.length - first(clamp_length, 0)
    message: is more than a screw {part.length} long leaves for it

examples:
  - {given: {kind: bolt, thread: M10, property_class: 10.9, nut_class: 10}, expect: {bolt.nut_class: pass}}
  - {given: {kind: bolt, thread: M10, property_class: 10.9, nut_class: 8}, expect: {bolt.nut_class: fail}}
  - {given: {kind: bolt, thread: M10, property_class: 9.8, nut_class: 9}, expect: {bolt.nut_class: pass}}
  - {given: {nut_class: 4}, expect: {nut_class: 4}}
  - {given: {nut_class: 5}, expect: {nut_class: 5}}
  - {given: {nut_class: 6}, expect: {nut_class: 6}}
  - {given: {nut_class: 12}, expect: {nut_class: 12}}
  - {given: {nut_class: 7}, expect: {nut_class: none}}
  - title: FED-STD-H28/2B, example 90.2, has 1.729 in
    given: {kind: bolt, thread: 1 1/8-7 UNC, tensile_strength: 60 ksi, tapped_strength: 20 ksi,
            engagement_length: 1.5 in}
    expect: {bolt.engagement: fail, bolt.engagement.lower: 43.9, bolt.stripping: none}
  # π × 2.874 / 0.5 × (0.25 + 0.099 tan 30°) = 5.547, and π × 2.599 / 0.5 × (0.25 - 0.019 tan 30°) = 3.903
  - given: {description: ISO 4762 M3x8 10.9, preload: 3000, tapped_strength: 200, engagement_length: 2.5}
    expect: {bolt.stripping: fail, bolt.stripping.value: 3000, bolt.stripping.upper: 924.4, nut_shear_area: 5.547,
             screw_shear_area: 3.903}
  - given: {description: ISO 4762 M3x16 10.9, force: 1000, tapped_material: 34CrNiMo6, engagement_length: 5}
    expect: {bolt.stripping: pass, bolt.stripping.value: 1000, bolt.stripping.upper: 6766, bolt.engagement: pass,
             row.checked: none}
  - given: {kind: bolt, thread: M3, force: 1000, preload: 2000, load_factor: 0.2}
    expect: {greatest_bolt_force: 2200}
  - {given: {kind: bolt, thread: M3, force: 1000, preload: 2000, load_case: 1}, expect: {greatest_bolt_force: 3000}}
  - {given: {kind: bolt, thread: M3, force: 1000, preload: 2000}, expect: {greatest_bolt_force: none}}
  - {given: {kind: bolt, thread: M3, preload: 0}, expect: {greatest_bolt_force: 0.0}}
  - given: {description: ISO 4762 M3x8 10.9, force: 100, engagement_length: 5}
    expect: {bolt.stripping: unjudged}
  - {given: {description: ISO 4762 M3x8 10.9, engagement_length: 8}, expect: {engagement_length: 8}}
  - {given: {description: ISO 4762 M3x8 10.9, engagement_length: 5, clamp_length: 4}, expect: {engagement_length: none}}
  - {given: {description: ISO 4762 M8x30 4.6, yield_strength: 640}, expect: {Re: none}}
  # 0.8 × 400 MPa × 36.6 mm² is 11 715 N
  - {given: {description: ISO 4762 M8x30 8.8, force: 11800, tensile_strength: 400}, expect: {row.checked: unjudged}}
  - {given: {description: ISO 4762 M8x30 8.8, force: 11600, tensile_strength: 400}, expect: {row.checked: none}}
