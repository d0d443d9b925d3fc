# The pitch diameter from a reading over three wires.
include: limits.yaml

inputs:
  over_wires:
    unit: mm
    unit_by: unit
    above: 0
    title: Reading over the three wires
    aliases: [size over wires, measurement over wires, MOW, přes drátky, rozměr přes drátky, míra přes drátky,
              cez drôtiky, rozmer cez drôtiky, przez wałeczki, wymiar przez wałeczki, nad wałeczkami,
              wymiar nad wałeczkami, Prüfmaß, über Drähte, Maß über Drähte, Dreidrahtmaß]
  wire:
    unit: mm
    unit_by: unit
    above: 0
    default_from: standard_wire
    assumed: true
    named_on_failure: true
    basis: standard
    title: Diameter of the wires
    aliases: [wire diameter, wire size, drátek, průměr drátku, drôtik, priemer drôtika, wałeczek, średnica wałeczka,
              Draht, Messdraht, Drahtdurchmesser]
  measuring_force:
    unit: N
    min: 0
    default: 1 kgf
    basis: standard
    title: Measuring force; 0 leaves out the correction K2
    aliases: [měřicí síla, měřící tlak, meracia sila, merací tlak, nacisk pomiarowy, siła pomiarowa, Messkraft]
  wire_method:
    choices: {stn: [STN 25 4108], exact: [Berndt]}
    default_from: "'stn' if family == 'M' and small_helix else 'exact'"
    basis: standard
    title: "stn (STN 25 4108) or exact (Berndt's equation)"
    aliases: [metoda drátků, metóda drôtikov, metoda wałeczkowa, Drahtmethode]

lookups:
  metric_wire:
    title: STN 25 4108 (wires by pitch)
    table: ../tables/wires.csv
    match: {pitch: P}
  wire_set:
    title: The set of wires of STN 25 4108
    table: ../tables/wire_set.csv
    range: {best: best_wire}
  compression:
    title: STN 25 4108 (compression of the wires)
    table: ../tables/wire_compression.csv
    range: {diameter: d}

functions:
  berndt_q:
    of: [t]
    formula: sqrt(1 - (wire_centres * sin(t) / (w * cos(half_difference)))**2)
  berndt_t:
    of: [t, q]
    formula: >-
      asin(w * lead / (pi * wire_centres**2) * flank_cosines * cos(half_difference) / cos(half_angle) * q
           / (cos(t) - sin(half_angle) * cos(half_difference) * (w / wire_centres) * q))

values:
  half_angle:
    title: Half the angle of the profile
    formula: (profile.load_flank + profile.back_flank) / 2
    unit: deg
  half_difference: {formula: (profile.load_flank - profile.back_flank) / 2, unit: deg}
  flank_cosines: {formula: cos(profile.load_flank) * cos(profile.back_flank)}
  helix: {title: Lead angle on the pitch diameter, formula: helix_angle(d2), unit: deg}
  small_helix: {formula: starts_in_lead == 1 and helix < 6 deg}
  best_wire:
    title: The wire that touches at the pitch diameter
    formula: P / (2 * cos(half_angle)) if half_angle > 0 else unjudged('wires cannot rest on square flanks')
    unit: mm
  standard_wire:
    formula: metric_wire.wire if family == 'M' and known(metric_wire.wire) else wire_set.wire
    unit: mm
  thinnest_wire: {formula: 0.505 * P if half_angle == 30 deg else 0.9 * best_wire, unit: mm}
  thickest_wire: {formula: 1.01 * P if half_angle == 30 deg else 1.25 * best_wire, unit: mm}
  w:
    title: The wire, which rests on the flanks
    formula: >-
      unjudged('wires cannot measure an internal thread') if given(measured_side) and not is_external
      else wire if thinnest_wire <= wire <= thickest_wire
      else unjudged(f'a wire of {wire} cannot rest on the flanks of {thread}: take {thinnest_wire} to {thickest_wire}')
    unit: mm
  K1:
    title: Correction for the wires lying askew
    formula: >-
      0.08632 * w * P**2 / d2**2 if small_helix and half_angle >= 27.5 deg
      else unjudged(f'wire_method stn does not hold for {thread}: use exact')
    unit: mm
    source: STN 25 4108
  K2:
    title: Correction for the compression of the wires
    formula: compression.heavy if measuring_force >= 0.6 kgf else compression.light if measuring_force > 0 else 0
    unit: mm
    source: STN 25 4108
  M:
    title: Nominal size over the wires
    formula: d2 + w * (1 + 1 / sin(half_angle)) - P / 2 * cot(half_angle) + K1 - K2
    unit: mm
    source: STN 25 4108

  wire_centres: {title: Distance between the wires' centres, formula: over_wires + K2 - w, unit: mm}
  t1: {formula: "berndt_t(0 rad, 1)", unit: rad}
  t2: {formula: "berndt_t(t1, berndt_q(t1))", unit: rad}
  t3: {formula: "berndt_t(t2, berndt_q(t2))", unit: rad}
  t4: {title: Berndt's auxiliary angle after four rounds, formula: "berndt_t(t3, berndt_q(t3))", unit: rad}
  exact_d2:
    title: Pitch diameter by Berndt's equation
    formula: >-
      wire_centres * cos(t4) - w * berndt_q(t4) * cos(half_difference) / sin(half_angle)
      + (P - 2 * lead * t4 / (pi * 1 rad)) * flank_cosines / sin(2 * half_angle)
    unit: mm
  v:
    title: Pitch diameter deviation
    formula: over_wires - M if wire_method == 'stn' else exact_d2 - d2
    unit: mm
