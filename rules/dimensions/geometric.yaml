# Form, position and run-out: the zone, position from its deviations, the bonus, and ISO 2768-2.
inputs:
  control:
    type: text
    title: "What is toleranced: flatness, position, run-out, angle, chamfer and so on"
    aliases: [geometric control, geometric characteristic, GD&T, geometrická tolerance, geometrická tolerancia,
              tolerancja geometryczna, Toleranzart]
  reference_length:
    unit: mm
    above: 0
    title: The length by which ISO 2768 goes; for an angle, its shorter side
    aliases: [shorter side, reference size, vztažná délka, vzťažná dĺžka, długość odniesienia, Bezugslänge,
              Schenkellänge]
  deviation_x:
    unit: mm
    unit_from: unit
    unit_role: deviation
    title: Measured less basic coordinate in x, for a position
    aliases: [dx, dev x, x deviation, úchylka x, odchylka x, odchýlka x, odchyłka x, Abweichung x]
  deviation_y:
    unit: mm
    unit_from: unit
    unit_role: deviation
    title: Measured less basic coordinate in y, for a position
    aliases: [dy, dev y, y deviation, úchylka y, odchylka y, odchýlka y, odchyłka y, Abweichung y]
  bonus:
    unit: mm
    unit_from: unit
    unit_role: deviation
    min: 0
    title: The bonus tolerance, as the machine states it
    aliases: [bonus tolerance, bonus tol, bonusová tolerance, bonusová tolerancia, tolerancja dodatkowa, Bonustoleranz]
  modifier:
    choices:
      MMC: [M, Ⓜ, (M), MMR, maximum, maximum material, maximum material condition]
      LMC: [L, Ⓛ, (L), LMR, least, least material, least material condition]
      RFS: [S, Ⓢ, (S), none, regardless, "-"]
    title: The material condition at which the tolerance holds
    aliases: [material condition, material modifier, podmínka materiálu, podmienka materiálu, warunek materiału,
              Materialbedingung]
  feature_side:
    choices:
      internal: [hole, bore, slot, inner, díra, diera, otvor, vnitřní, vnútorný, otwór, wewnętrzny, innen, Bohrung]
      external: [pin, shaft, tab, outer, hřídel, hriadeľ, čep, vnější, vonkajší, wałek, zewnętrzny, außen, Welle]
    title: Whether the feature is a hole or a pin
  feature_size:
    unit: mm
    unit_from: unit
    unit_role: drawing
    above: 0
    title: The measured mating size of the feature
    aliases: [mating size, rozměr prvku, rozmer prvku, wymiar elementu, Paarungsmaß]
  size_lower_limit: {unit: mm, unit_from: unit, unit_role: drawing, above: 0, title: Lower limit of the feature's size}
  size_upper_limit: {unit: mm, unit_from: unit, unit_role: drawing, above: 0, title: Upper limit of the feature's size}

lookups:
  stated_control: {parser: control, of: control}
  named_control: {parser: control, of: characteristic}
  required_control: {parser: control, of: tolerance}
  general_form:
    title: ISO 2768-2
    table: ../tables/iso2768_geometric.csv
    match: {control: control_kind, class: classes.geometric_class}
    range: {length: reference_length}
  general_run_out:
    title: ISO 2768-2
    table: ../tables/iso2768_run_out.csv
    match: {class: classes.geometric_class}

functions:
  is_control: {of: [kind], formula: known(control_kind) and control_kind == kind}

values:
  control_kind:
    title: Control
    formula: >-
      stated_control.control if given(control) and known(stated_control.control)
      else classes.control if given(tolerance) and known(classes.control)
      else named_control.control if given(characteristic) and has_no_size
      else missing()
  is_zone:
    formula: >-
      has_no_size and (
        given(deviation_x) or given(deviation_y) or given(bonus) or has_modifier
        or known(control_kind) and control_kind not in ('angle', 'edge'))
  measured_roughness:
    formula: >-
      stated_control.roughness if given(control) and known(stated_control.roughness)
      else named_control.roughness if given(characteristic) else missing()
  is_other_roughness:
    formula: >-
      given(tolerance) and known(required_control.roughness) and known(measured_roughness)
      and measured_roughness != required_control.roughness
  size_of_error:
    title: Size of the error
    # A zone of place lies on both sides of the true place, so a signed deviation may need twice its size.
    formula: >-
      unjudged('the reading is negative, so it is not the width of a zone')
        if drawn_upper / 2 < -size_read <= drawn_upper
          and (not known(control_kind) or control_kind in ('profile', 'position', 'symmetry', 'concentricity'))
      else -size_read
    unit: mm
  general_zone:
    title: General geometric tolerance
    formula: >-
      unjudged(f'{tolerance} has no class for form and position, such as K') if not given(classes.geometric_class)
      else general_run_out.tolerance if is_control('run-out')
      else min(size_tolerance / table_scale, general_run_out.tolerance) if is_control('roundness')
      else general_form.tolerance
        if known(control_kind) and control_kind in ('straightness', 'flatness', 'perpendicularity', 'symmetry')
      else unjudged('ISO 2768-2 has no table for this control: state its tolerance')
    unit: mm
    source: ISO 2768-2
  has_position:
    formula: (given(deviation_x) or given(deviation_y)) and has_no_size
  position:
    title: Position, as a diameter
    formula: 2 * hypot(deviation_x, deviation_y)
    unit: mm
    source: ISO 1101
  material_condition:
    formula: >-
      modifier if not given(tolerance) or not known(classes.modifier)
      else unjudged(f'modifier {modifier} is not that of {tolerance}') if stated(modifier) and modifier != classes.modifier
      else classes.modifier
  has_modifier:
    formula: given(material_condition) and material_condition != 'RFS'
  takes_no_bonus:
    formula: >-
      known(control_kind) and control_kind in ('run-out', 'total run-out', 'roundness', 'cylindricity', 'roughness')
  # A frame shows its modifier, so one without any holds regardless of size.
  is_frame:
    formula: given(tolerance) and matches(tolerance, '[⏥▱⏤∥⫽⊥⟂∠⌖⊕◎⌯⌓⌒]')
  # Reports also print the bonus on the row of the size that earns it, whose own limits it does not widen.
  has_bonus:
    formula: >-
      (has_modifier or given(bonus) and not given(material_condition) and not is_frame)
      and has_no_size and has_upper and (not has_lower or drawn_lower == 0) and not takes_no_bonus
  size_tolerance:
    title: Tolerance of the feature's size
    formula: size_upper_limit - size_lower_limit
    unit: mm
  is_out_of_size:
    formula: >-
      known(feature_size) and known(size_tolerance) and not size_lower_limit <= feature_size <= size_upper_limit
  departure:
    title: Departure of the size from its material condition
    formula: >-
      feature_size - size_lower_limit
        if (feature_side == 'internal' if material_condition == 'MMC' else feature_side == 'external')
      else size_upper_limit - feature_size
    unit: mm
  possible_bonus:
    formula: smaller(bonus, min(max(departure, 0), size_tolerance))
    unit: mm
  earned_bonus:
    title: Bonus
    formula: >-
      smaller(possible_bonus, size_tolerance) if given(possible_bonus)
      else 0 if reading <= drawn_upper
      else size_tolerance if given(size_tolerance) and reading > drawn_upper + size_tolerance
      else unjudged('the reading needs a bonus: give bonus, or feature_side, feature_size and both limits of the size')
    unit: mm
    source: ISO 2692

examples:
  - {given: {upper_limit: 0.4, deviation_x: 0.1, deviation_y: -0.15}, expect: {reading: 0.3606, dimension.tolerance: pass}}
  - {given: {upper_limit: 0.4, deviation_x: 0.1}, expect: {dimension.tolerance: unjudged}}
  - title: The report's own figure is the radial offset
    given: {upper_limit: 0.3, deviation_x: 0.1, deviation_y: 0.15, measured: 0.18}
    expect: {dimension.tolerance: fail}
  - {given: {control: Flatness, tolerance: 0.08, measured: 0.08}, expect: {upper: 0.0800, dimension.tolerance: pass}}
  - {given: {characteristic: Rundlauf A, tolerance: 0.08, measured: 0.09}, expect: {dimension.tolerance: fail}}
  - {given: {control: flatness, tolerance: 0.08, measured: -0.08}, expect: {reading: 0.0800, dimension.tolerance: pass}}
  - {given: {characteristic: runout, upper_limit: 0.05, measured: -0.3}, expect: {dimension.tolerance: fail}}
  - {given: {characteristic: offset, upper_limit: 0.05, measured: -0.3}, expect: {dimension.tolerance: pass}}
  - {given: {control: profile, tolerance: 0.1, measured: -0.05}, expect: {dimension.tolerance: pass}}
  - {given: {control: profile, tolerance: 0.1, measured: -0.051}, expect: {dimension.tolerance: unjudged}}
  - {given: {control: profile, tolerance: 0.1, measured: -0.1}, expect: {dimension.tolerance: unjudged}}
  - {given: {control: profile, tolerance: 0.1, measured: -0.11}, expect: {dimension.tolerance: fail}}
  - {given: {characteristic: roughness Ra, tolerance: Rz 6.3, measured: 3.2}, expect: {dimension.tolerance: unjudged}}
  - {given: {control: Rz, tolerance: Ra max 1.6, measured: 1.2}, expect: {dimension.tolerance: unjudged}}
  - {given: {characteristic: roughness Rz, tolerance: Rz 6.3, measured: 3.2}, expect: {dimension.tolerance: pass}}
  - {given: {characteristic: Ra / Rz, tolerance: Rz 6.3, measured: 3.2}, expect: {dimension.tolerance: pass}}
  - {given: {characteristic: length, tolerance: 25, measured: 24}, expect: {dimension.tolerance: unjudged}}
  - given: {control: flatness, tolerance: ISO 2768-mK, reference_length: 80}
    expect: {lower: none, upper: 0.200, limits_source: ISO 2768-2}
  - {given: {control: run-out, tolerance: ISO 2768-L}, expect: {upper: 0.500}}
  - {given: {control: roundness, tolerance: ISO 2768-K, size_lower_limit: 9.9, size_upper_limit: 10}, expect: {upper: 0.100}}
  - {given: {control: flatness, tolerance: ISO 2768-m, measured: 0}, expect: {dimension.tolerance: unjudged}}
  - {given: {control: position, tolerance: ISO 2768-K, measured: 0}, expect: {dimension.tolerance: unjudged}}
  - given: {nominal: 0, lower_tolerance: 0, upper_tolerance: 0.15, bonus: 0.07, measured: 0.19}
    expect: {upper: 0.220, dimension.tolerance: pass}
  - {given: {nominal: 10, upper_tolerance: 0.1, bonus: 0.07, measured: 10.15}, expect: {dimension.tolerance: fail}}
  - {given: {upper_limit: 0.15, bonus: 0.07, modifier: RFS, measured: 0.19}, expect: {dimension.tolerance: fail}}
  - given: {upper_limit: 0.5, modifier: MMC, feature_side: internal, feature_size: 10.1,
            size_lower_limit: 9.5, size_upper_limit: 10.5, measured: 1}
    expect: {upper: 1.100, dimension.tolerance: pass, row.checked: none}
  - given: {upper_limit: 0.5, modifier: LMC, feature_side: internal, feature_size: 10.1,
            size_lower_limit: 9.5, size_upper_limit: 10.5, measured: 1}
    expect: {upper: 0.900}
  - given: {upper_limit: 0.5, modifier: MMC, feature_side: external, feature_size: 10.1,
            size_lower_limit: 9.5, size_upper_limit: 10.5, measured: 1}
    expect: {upper: 0.900}
  - given: {upper_limit: 0.5, modifier: LMC, feature_side: external, feature_size: 10.1,
            size_lower_limit: 9.5, size_upper_limit: 10.5, measured: 1}
    expect: {upper: 1.100}
  - given: {upper_limit: 0.5, modifier: MMC, feature_side: internal, feature_size: 10.1,
            size_lower_limit: 9.5, size_upper_limit: 10.5, measured: 1, bonus: 0.2}
    expect: {upper: 0.700}
  - given: {upper_limit: 0.5, modifier: MMC, feature_side: internal, feature_size: 11,
            size_lower_limit: 9.5, size_upper_limit: 10.5, measured: 1}
    expect: {upper: 1.500, row.checked: unjudged}
  - given: {upper_limit: 0.5, modifier: MMC, feature_side: internal, feature_size: 9,
            size_lower_limit: 9.5, size_upper_limit: 10.5, measured: 1}
    expect: {upper: 0.500, dimension.tolerance: fail, row.checked: none}
  - given: {upper_limit: 0.5, modifier: MMC, feature_side: internal, size_lower_limit: 9.5,
            size_upper_limit: 10.5, measured: 1}
    expect: {dimension.tolerance: unjudged}
  - given: {upper_limit: 0.5, modifier: MMC, feature_side: internal, size_lower_limit: 9.5,
            size_upper_limit: 10.5, measured: 1.51}
    expect: {dimension.tolerance: fail}
  - {given: {tolerance: ⌖ Ø0.2 Ⓜ A B, measured: 0.2}, expect: {upper: 0.200, dimension.tolerance: pass}}
  - {given: {tolerance: ⌖ Ø0.2 Ⓜ A B, modifier: LMC, measured: 0.2}, expect: {dimension.tolerance: unjudged}}
  - {given: {tolerance: ⌖ Ø0 Ⓜ A B, bonus: 0.1, measured: 0.08}, expect: {dimension.tolerance: pass}}
  - {given: {tolerance: ⌖ Ø0.2 A B, bonus: 0.1, measured: 0.25}, expect: {upper: 0.200, dimension.tolerance: fail}}
  - {given: {tolerance: ⌖ Ø0.2 A B, modifier: MMC, bonus: 0.1, measured: 0.25}, expect: {upper: 0.300}}
  - {given: {tolerance: Position 0.2, bonus: 0.1, measured: 0.25}, expect: {upper: 0.300}}
  - {given: {tolerance: ↗ 0.05 A, bonus: 0.1, measured: 0.08}, expect: {upper: 0.0500, dimension.tolerance: fail}}
  - {given: {tolerance: ↗ 0.05 A, bonus: 0.1, measured: 0.04}, expect: {dimension.tolerance: pass, row.checked: none}}
  - {given: {tolerance: Ra 1.6, bonus: 0.1, measured: 1.65}, expect: {dimension.tolerance: fail}}
