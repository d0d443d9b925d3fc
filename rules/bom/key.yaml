# Parallel keys.
include: materials.yaml
when: role == 'key'

inputs:
  height:
    unit: mm
    above: 0
    stated_in: if_stated(part.height)
    title: The height of the key
    aliases: [výška, wysokość, Höhe]
  hub_depth:
    unit: mm
    above: 0
    must_use: loaded
    default_from: >-
      unjudged(f'a key {height} high is lower than the standard one, so hub_depth is needed')
      if has_height and height < key_table.height
      else unjudged(f'a key {width} wide is not the standard one for its shaft, so height or hub_depth is needed')
      if has_width and not has_height and width != key_table.width
      else key_table.bearing_height
    basis: standard
    title: The key's height in the hub; this is not the t1 of DIN 6885
    aliases: [výška v náboji, wysokość w piaście, tragende Höhe]
  key_form:
    title: A has round ends, and B square ones
    aliases: [tvar pera, odmiana wpustu, Passfederform]
    choices: [A, B]
    stated_in: if_stated(part.key_form)
    default_from: "'A'"
    assumed: true

lookups:
  key_table:
    title: DIN 6885
    table: ../tables/parallel_keys.csv
    range: {shaft: "shaft_diameter if given(shaft_diameter) or not has_width else key_of_width.shaft_up_to"}
  key_of_width: {title: DIN 6885, table: ../tables/parallel_keys.csv, match: {width: width}}

values:
  has_width:
    formula: given(width)
  has_height:
    formula: given(height)
  key_is_sized:
    formula: role == 'key' and (has_width and has_height or given(shaft_diameter) and (has_width or has_height))
  key_loaded:
    formula: given(force) or given(torque)
  key_force:
    title: Force on one key
    formula: F if given(force) else 2 * torque / shaft_diameter / count
    unit: N
  b: {title: Width of the key, formula: width if has_width else key_table.width, unit: mm}
  key_height: {title: Height of the key, formula: height if has_height else key_table.height, unit: mm}
  key_length:
    title: Bearing length
    formula: >-
      length if key_form == 'B' else length - b if length > b
      else unjudged(f'a key {length} long has no straight part between its round ends')
    unit: mm

rules:
  - id: key.shear
    title: Shear in the key is within the allowable
    when: key_loaded
    check: key_force / (b * key_length) <= allowable_shear
    what: shear stress
    source: Spoje, "Výpočet těsného pera"
    basis: textbook
    hint: Take a longer key, or a second one.
  - id: key.pressure
    title: Pressure on the hub is within the allowable
    when: key_loaded
    check: key_force / (hub_depth * key_length) <= allowable_pressure
    what: pressure on the hub
    source: Spoje, "Výpočet těsného pera"
    basis: textbook
    hint: Take a longer key, a second one, or a spline.
  - id: key.size
    title: The key has the standard section
    when: key_is_sized
    check: >-
      (given(shaft_diameter) or known(key_of_width.height))
      and b == key_table.width and (not has_height or height == key_table.height)
    message: "the key's section is not the standard one{' for its shaft' if given(shaft_diameter) else ''}"
    severity: warning
    source: DIN 6885-1, the table of sections by shaft diameter
    basis: standard
    hint: Take the section that the standard gives for the shaft.

constraints:
  - inputs: [hub_depth]
    check: hub_depth <= key_height
    message: is more than the key's height of {key_height}
  - inputs: [height]
    check: height < shaft_diameter
    message: is not less than the shaft's diameter
  - inputs: [width]
    when: role == 'key'
    check: width < shaft_diameter
    message: is not less than the shaft's diameter

templates:
  key:
    - {id: gear, kind: key, torque: 120, shaft_diameter: 30, length: 40, key_form: A, width: 8, height: 7,
       material: E335, hub_material: C45, load_type: pulsating, sliding: "no"}

examples:
  - given: {kind: key, torque: 120, shaft_diameter: 30, length: 40, material: E335}
    expect: {key.shear: pass, key.shear.value: 31.25, key.shear.upper: 96.00, key.pressure: pass,
             key.pressure.value: 83.33, key.pressure.upper: 160.0, key.size: none}
  - given: {kind: key, force: 90000, count: 2, shaft_diameter: 45, length: 30, key_form: B, material: S235,
            sliding: "yes"}
    expect: {key.shear: fail, key.shear.value: 107.1, key.shear.upper: 72.00, key.pressure: fail,
             key.pressure.value: 428.6, key.pressure.upper: 20.40}
  - given: {kind: key, description: Parallel key A14x9x70, shaft_diameter: 45}
    expect: {key.size: pass, key_length: 56}
  - {given: {kind: key, description: Parallel key B14x9x70}, expect: {key.size: pass, key_length: 70, hub_depth: 3.5}}
  - {given: {kind: key, description: Parallel key A13x9x70}, expect: {key.size: fail}}
  - {given: {kind: key, shaft_diameter: 45, width: 12}, expect: {key.size: fail}}
  - {given: {kind: key, shaft_diameter: 45, width: 14, height: 6}, expect: {key.size: fail, hub_depth: none}}
  - {given: {kind: key, torque: 10, shaft_diameter: 30, length: 8, material: E335}, expect: {key.shear: unjudged}}
  - {given: {kind: key, shaft_diameter: 30, width: 6, torque: 10, length: 40}, expect: {hub_depth: none}}
  - {given: {kind: key, shaft_diameter: 30, width: 8}, expect: {hub_depth: 3.0}}
  - {given: {kind: key, shaft_diameter: 30, hub_depth: 7}, expect: {hub_depth: 7}}
  - {given: {kind: key, shaft_diameter: 30, hub_depth: 7.1}, expect: {hub_depth: none}}
  - {given: {kind: key, shaft_diameter: 30, width: 30, height: 30}, expect: {width: none, height: none}}
