id: threads
title: Screw threads
version: 1
description: >-
  One row to a measured thread. Each rule applies where its reading is given. Limits come from the class in the
  designation or in tolerance_class; lower_deviation and upper_deviation replace those of the pitch diameter.
extends: common/uncertainty
include: [threads/wires.yaml, words/threads.yaml]
subject: thread

inputs:
  uncertainty: {unit_by: unit}
  tolerance_class:
    fallbacks: [class]
  accuracy_class: {must_use: true}
  lower_deviation: {must_use: not given(go)}
  upper_deviation: {must_use: not given(go)}
  wire: {must_use: not given(pitch_diameter)}
  pitch_diameter:
    unit: mm
    above: 0
    unit_by: unit
    title: Measured pitch diameter
    aliases: [pitch dia, effective diameter, d2, střední průměr, stredný priemer, średnica podziałowa,
              Flankendurchmesser]
  major_diameter:
    unit: mm
    above: 0
    unit_by: unit
    title: Measured major diameter
    aliases: [major dia, outside diameter, velký průměr, vnější průměr, veľký priemer, vonkajší priemer,
              średnica zewnętrzna, Außendurchmesser]
  minor_diameter:
    unit: mm
    above: 0
    unit_by: unit
    title: Measured minor diameter
    aliases: [minor dia, core diameter, malý průměr, vnitřní průměr, malý priemer, vnútorný priemer,
              średnica wewnętrzna, średnica rdzenia, Kerndurchmesser]
  pitch_error:
    unit: mm
    unit_by: unit
    title: Cumulative pitch error over the length of engagement
    aliases: [úchylka rozteče, chyba rozteče, odchýlka rozstupu, błąd podziałki, odchyłka podziałki, Teilungsfehler,
              Teilungsabweichung]
  flank_error_1:
    unit: arcmin
    title: Error of the first flank's angle
    aliases: [úchylka úhlu boku 1, odchýlka uhla boku 1, błąd kąta boku 1, Flankenwinkelfehler 1]
  flank_error_2:
    unit: arcmin
    title: Error of the second flank's angle
    aliases: [úchylka úhlu boku 2, odchýlka uhla boku 2, błąd kąta boku 2, Flankenwinkelfehler 2]
  go:
    type: boolean
    title: Did the GO gauge screw on?
    ok_means: true
    aliases: [go gauge, go gage, dobrý kalibr, dobrý kaliber, sprawdzian przechodni, Gutlehre]
  no_go:
    type: boolean
    title: Did the NO-GO gauge screw on?
    ok_means: false
    aliases: [no go gauge, no go gage, not go, zmetkový kalibr, nepodarkový kaliber, sprawdzian nieprzechodni,
              Ausschusslehre]
  wire_grade:
    choices: {"1": [I, I.], "2": [II, II.]}
    title: "Grade of the wires: I (±0.3 µm) or II (±0.5 µm)"
    aliases: [stupeň přesnosti drátků, stupeň presnosti drôtikov, klasa wałeczków, Drahtgüte]
  lead_error:
    unit: um
    title: Lead error over 300 mm
    aliases: [úchylka stoupání, chyba stoupání, odchýlka stúpania, błąd skoku, odchyłka skoku, Steigungsfehler,
              Steigungsabweichung]

functions:
  of_a_known_thread:
    of: [answer]
    formula: answer if not given(thread) or d > 0 else missing()

values:
  measured_d2:
    title: Measured pitch diameter
    formula: d2 + v if given(over_wires) and not given(pitch_diameter) else pitch_diameter
    unit: mm
  flank_error:
    title: Mean error of the flank angles
    formula: (abs(flank_error_1) + abs(flank_error_2)) / 2
    unit: arcmin
  f_pitch:
    title: Diametral equivalent of the pitch error
    formula: abs(pitch_error) * cot(half_angle)
    unit: mm
  f_flank:
    title: Diametral equivalent of the flank errors
    formula: >-
      unjudged(f'{thread} has unequal flanks, for which there is no formula here') if half_difference != 0
      else 0.00036 * P * flank_error / 1 arcmin if half_angle == 30 deg
      else 2 * H1 * (flank_error / 1 rad) / sin(2 * half_angle)
    unit: mm
  virtual_diameter:
    title: Virtual pitch diameter
    formula: measured_d2 + (f_pitch + f_flank) if is_external else measured_d2 - (f_pitch + f_flank)
    unit: mm
  pitch_tolerance:
    title: Pitch diameter tolerance
    formula: pitch_upper_deviation - pitch_lower_deviation
    unit: um
  wires_serve:
    formula: pitch_tolerance > 0 if wire_grade == '1' else pitch_tolerance > 8 um
  is_small_bore:
    formula: known(measured_side) and not is_external and known(d) and d < 10 mm
  read_in_small_bore:
    formula: given(pitch_diameter)
    caveat: an internal thread under 10 mm is usually checked with gauges
  has_pitch_diameter:
    formula: given(pitch_diameter) and (read_in_small_bore if is_small_bore else true)
  has_errors_of_form:
    formula: given(pitch_error) or given(flank_error_1) or given(flank_error_2)

rules:
  - id: thread.three_wire
    title: Pitch diameter by the three-wire method
    when: given(over_wires)
    check: pitch_lower_deviation <= v <= pitch_upper_deviation
    guard_band: g
    source: >-
      Meranie stredného priemeru závitu trojdrôtikovou metódou, formulas (11.8) to (11.12);
      the limits of ISO 965-1, ISO 2903, ASME B1.1, ASME B1.5 or ISO 228-1
    source_from: f"{'STN 25 4108' if wire_method == 'stn' else 'Berndt'}; {pitch_source}"
    basis: standard
    hint: Check the wire size and the measuring force, and measure again.
  - id: thread.pitch_diameter
    title: Pitch diameter is within its limits
    when: has_pitch_diameter
    check: pitch_min <= pitch_diameter <= pitch_max
    what: pitch diameter
    guard_band: g
    source: &limits ISO 965-1 (clauses 5 and 6), ISO 2903, ASME B1.1, ASME B1.5 or ISO 228-1, limits of size
    source_from: pitch_source
    basis: standard
    hint: Check the tool's offset and wear.
  - id: thread.major_diameter
    title: Major diameter is within its limits
    when: given(major_diameter)
    check: major_min <= major_diameter <= major_max
    what: major diameter
    guard_band: g
    source: *limits
    source_from: limits_source
    basis: standard
    hint: Check the diameter of the blank.
  - id: thread.minor_diameter
    title: Minor diameter is within its limits
    when: given(minor_diameter)
    check: minor_min <= minor_diameter <= minor_max
    what: minor diameter
    guard_band: g
    source: *limits
    source_from: limits_source
    basis: standard
    hint: Check the drill of a nut, or the depth of cut on a screw.
  - id: thread.virtual_diameter
    title: With its pitch and flank errors, the thread still assembles
    when: has_errors_of_form
    check: (no_limit if is_external else pitch_min) <= virtual_diameter <= (pitch_max if is_external else no_limit)
    guard_band: g
    source: ASME B1.7, virtual diameter; against the maximum-material limit of the class
    basis: textbook
    hint: Correct the machine's lead or the tool's angle.
  - id: thread.go_gauge
    title: The GO gauge screws on
    when: given(go)
    check: of_a_known_thread(go)
    message: the GO gauge did not screw on
    source: ISO 1502, GO screw gauges
    basis: textbook
    hint: Clean the thread and gauge it again; there is too much material.
  - id: thread.no_go_gauge
    title: The NO-GO gauge does not screw on
    when: given(no_go)
    check: of_a_known_thread(not no_go)
    message: the NO-GO gauge screwed on
    source: ISO 1502, NOT GO screw gauges
    basis: textbook
    hint: There is too little material, which rework cannot mend.
  - id: thread.wire_grade
    title: The wires are accurate enough for the tolerance
    when: given(wire_grade)
    check: wires_serve
    message: a tolerance of {pitch_tolerance} needs wires of grade I
    source: Meranie stredného priemeru závitu trojdrôtikovou metódou, "Meracie drôtiky", after STN 25 4108
    basis: standard
    hint: Measure again with wires of grade I.
  - id: thread.lead_accuracy
    title: The lead error is within the accuracy class
    when: given(lead_error)
    check: of_a_known_thread(abs(lead_error)) <= allowed_lead_error
    what: lead error
    guard_band: g
    source: Hlavní kritérium pro výběr, "Přesnost polohování"
    basis: catalogue
    hint: Downgrade the screw to a coarser class, or reject it.

constraints:
  - inputs: [lead_error]
    when: given(unit) and abs(lead_error) < 1 um
    check: >-
      abs(lead_error) / 1 um * (1 mm if unit == 'mm' else 1 [in] if unit in ('in', 'inch') else 0) <= accuracy_class
    message: is beyond the class if it is in {unit}, as the row says; write its unit into the cell
  # The open side of a limit would let these two pass.
  - inputs: [major_diameter]
    when: not is_external
    check: major_diameter < d + 2 * P
    message: cannot be the major diameter of a nut {thread}
  - inputs: [minor_diameter]
    when: is_external and family in ('M', 'UN')
    check: minor_diameter > D1 - 2 * P
    message: cannot be the minor diameter of a screw {thread}

coverage:
  gaps:
    - {when: (given(lead) or given(starts)) and not lead > 0, message: the thread has no lead}
    - when: >-
        not (given(over_wires) or given(pitch_diameter) or given(major_diameter) or given(minor_diameter)
             or has_errors_of_form or given(go) or given(no_go) or given(lead_error)) or not judged()
      message: the row has no reading that a rule checks

templates:
  threads:
    - {id: 1, lot: L1, thread: M10-6g, over_wires: 10.31, wire: 0.895, major_diameter: 9.87, uncertainty: 0.002}
    - {id: 2, lot: L1, thread: M10-6H, minor_diameter: 8.52, go: "yes", no_go: "no"}
    - {id: 3, lot: L1, thread: Tr20x4-7e, pitch_diameter: 17.79, lead_error: 62, accuracy_class: 100}

examples:
  # 9.026 + 3 × 0.895 - 0.866025 × 1.5 + 0.002134 - 0.002 = 10.412096
  - given: {thread: M10-6g, over_wires: 10.3}
    expect: {thread.three_wire: pass, wire: 0.895, K1: 0.0021337, M: 10.412096, v: -0.112096, row.checked: none}
  - {given: {thread: M10-6g, over_wires: 10.2442, measuring_force: 1.96}, expect: {thread.three_wire: fail, v: -0.1689}}
  - {given: {thread: M10-6g, over_wires: 10.249, uncertainty: 0.002}, expect: {thread.three_wire: inconclusive}}
  - {given: {thread: M10-6H, over_wires: 10.3}, expect: {thread.three_wire: unjudged}}
  - {given: {thread: M10, over_wires: 10.3}, expect: {thread.three_wire: unjudged}}
  - {given: {thread: M10-6g, over_wires: 8.9, wire: 0.4}, expect: {thread.three_wire: unjudged}}
  - {given: {thread: M10, measuring_force: 0.6 kgf}, expect: {K2: 0.002, thinnest_wire: 0.7575, thickest_wire: 1.515}}
  - {given: {thread: M10, measuring_force: 0.599 kgf}, expect: {K2: 0.001}}
  - {given: {thread: M10, measuring_force: 0}, expect: {K2: 0.000}}
  - {given: {thread: M10}, expect: {measuring_force: 9.80665}}
  - {given: {thread: M3.5}, expect: {wire: 0.335}}
  - {given: {thread: Tr10x1.5}, expect: {best_wire: 0.77646, wire: 0.895}}
  - {given: {thread: M10x1.1}, expect: {best_wire: 0.63509, wire: 0.725}}
  - {given: {thread: Tr20x4}, expect: {wire: 2.55, thinnest_wire: 1.8635, thickest_wire: 2.5882}}
  - {given: {thread: Tr20x4, wire_method: stn}, expect: {K1: none}}
  - {given: {thread: W1/2, wire_method: stn, wire: 1.2}, expect: {K1: 0.003606}}
  - {given: {thread: Sq32x4, wire: 2}, expect: {w: none}}
  - {given: {thread: M8x2}, expect: {wire_method: stn}}
  - {given: {thread: M1x0.25}, expect: {wire_method: stn}}
  - {given: {thread: M8xPh2.25P2.25}, expect: {wire_method: exact}}
  - {given: {thread: M30xPh2P1}, expect: {wire_method: exact}}
  - given: {thread: Tr40x14(P7), over_wires: 41.3268, wire: 3.7, lower_deviation: -0.2, upper_deviation: -0.05}
    expect: {thread.three_wire: fail, v: -0.2014, t1: 0.011543}
  - given: {thread: S48x8, over_wires: 48.6688, wire: 4.4, lower_deviation: -0.2, upper_deviation: -0.05}
    expect: {thread.three_wire: pass, v: -0.1118}
  - given: {thread: M10-6g, pitch_diameter: 8.994, major_diameter: 9.732, minor_diameter: 8.344}
    expect: {thread.pitch_diameter: pass, thread.major_diameter: pass, thread.minor_diameter: pass}
  - given: {thread: M10-6H, pitch_diameter: 9.025, major_diameter: 9.999, minor_diameter: 8.677}
    expect: {thread.pitch_diameter: fail, thread.major_diameter: fail, thread.minor_diameter: fail}
  - {given: {thread: M10-6g after plating, pitch_diameter: 9.01}, expect: {thread.pitch_diameter: pass}}
  - {given: {thread: M10-6g after plating, pitch_diameter: 9.03}, expect: {thread.pitch_diameter: fail}}
  # 1.732 × 0.012 = 0.02078, and 0.00036 × 1.5 × 25 = 0.0135
  - given: {thread: M10-6g, pitch_diameter: 8.98, pitch_error: -0.012, flank_error_1: 20, flank_error_2: -30}
    expect: {thread.virtual_diameter: fail, virtual_diameter: 9.01428}
  - given: {thread: M10-6H, pitch_diameter: 9.1, pitch_error: 0.012, flank_error_1: 20, flank_error_2: 30}
    expect: {thread.virtual_diameter: pass, virtual_diameter: 9.06572, thread.virtual_diameter.lower: 9.026}
  - given: {thread: M10-6g, over_wires: 10.3, pitch_error: 0, flank_error_1: 0, flank_error_2: 0}
    expect: {thread.virtual_diameter: pass, virtual_diameter: 8.91390}
  - {given: {thread: M10-6g, pitch_diameter: 8.9, pitch_error: 0.01}, expect: {thread.virtual_diameter: unjudged}}
  # 2 × 2 mm × 0.0087266 / sin 30°
  - {given: {thread: Tr20x4, flank_error_1: 30, flank_error_2: 30}, expect: {f_flank: 0.069813}}
  - {given: {thread: S48x8, flank_error_1: 30, flank_error_2: 30}, expect: {f_flank: none}}
  - {given: {thread: M10-6g, go: "yes", no_go: "no"}, expect: {thread.go_gauge: pass, thread.no_go_gauge: pass}}
  - {given: {go: "no", no_go: "yes"}, expect: {thread.go_gauge: fail, thread.no_go_gauge: fail}}
  - {given: {thread: banana, go: "yes"}, expect: {thread.go_gauge: unjudged}}
  - {given: {thread: M10-6g, wire_grade: II}, expect: {thread.wire_grade: pass, row.checked: unjudged}}
  - {given: {wire_grade: II, lower_deviation: -0.004, upper_deviation: 0.004}, expect: {thread.wire_grade: fail}}
  - {given: {wire_grade: II, lower_deviation: -0.004, upper_deviation: 0.00401}, expect: {thread.wire_grade: pass}}
  - {given: {wire_grade: I, lower_deviation: -0.004, upper_deviation: 0.004}, expect: {thread.wire_grade: pass}}
  - {given: {thread: Tr30x6, lead_error: 100, accuracy_class: 100}, expect: {thread.lead_accuracy: pass}}
  - {given: {thread: Tr30x6, lead_error: -120, accuracy_class: 100}, expect: {thread.lead_accuracy: fail}}
  - {given: {thread: M10-6H, major_diameter: 12.9}, expect: {thread.major_diameter: pass}}
  - {given: {thread: M10-6H, major_diameter: 13.1}, expect: {thread.major_diameter: unjudged}}
  - {given: {thread: M10-6g, minor_diameter: 5.4}, expect: {thread.minor_diameter: pass}}
  - {given: {thread: M10-6g, minor_diameter: 5.3}, expect: {thread.minor_diameter: unjudged}}
  - {given: {thread: M8-6H, pitch_diameter: 7.2}, expect: {thread.pitch_diameter: pass, is_small_bore: true}}
  - {given: {thread: M10-6H, pitch_diameter: 9.1}, expect: {is_small_bore: false}}
  - {given: {thread: M10-6g, major_diameter: 9.9, wire: 0.895}, expect: {row.checked: unjudged}}
  - {given: {thread: M10-6g, pitch_diameter: 8.9, wire: 0.895, lead: 1.5}, expect: {row.checked: none}}
  - {given: {thread: M10-6g, pitch_diameter: 8.9, lead: 1.25}, expect: {row.checked: unjudged}}
  - {given: {thread: M10-6g, major_diameter: 9.9, upper_deviation: -0.2}, expect: {row.checked: unjudged}}
  - {given: {thread: 1/4-20 UNC-2B, minor_diameter: 0.2, unit: in}, expect: {thread.minor_diameter: pass}}
  - {given: {lead_error: 0.15, accuracy_class: 100, unit: mm}, expect: {thread.lead_accuracy: unjudged}}
  - {given: {lead_error: 0.1, accuracy_class: 100, unit: mm}, expect: {thread.lead_accuracy: pass}}
  - {given: {lead_error: 1, accuracy_class: 100, unit: mm}, expect: {thread.lead_accuracy: pass}}
  - {given: {lead_error: 0.004, accuracy_class: 100, unit: in}, expect: {thread.lead_accuracy: unjudged}}
  - {given: {lead_error: 0.0039, accuracy_class: 100, unit: in}, expect: {thread.lead_accuracy: pass}}
  - {given: {lead_error: 0.5, accuracy_class: 100, unit: µm}, expect: {thread.lead_accuracy: pass}}
