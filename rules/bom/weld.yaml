# Fillet welds.
include: [materials.yaml, bonded.yaml]
when: role == 'weld'

inputs:
  leg:
    unit: mm
    above: 0
    title: The leg of the fillet
    aliases: [leg length, odvěsna, odvesna, przyprostokątna, Schenkel, Schenkellänge]
  process:
    title: How it is welded
    aliases: [welding process, metoda svařování, metóda zvárania, metoda spawania, Schweißverfahren]
    default: manual
    choices:
      manual: [MMA, ruční, ručné, ręczne, Handschweißen]
      gas_shielded: [MAG, MIG, CO2, v ochranném plynu, w osłonie gazu, Schutzgas]
      submerged: [SAW, pod tavidlem, pod tavivom, łukiem krytym, Unterpulver]
  alpha_across:
    above: 0
    max: 1
    default_from: weld_factors.across
    basis: textbook
    title: Weld factor for a force across
  alpha_along:
    above: 0
    max: 1
    default_from: weld_factors.along
    basis: textbook
    title: Weld factor for a force along, and for torque
  carbon:
    unit: "%"
    min: 0
    max: 7
    default_from: steel.carbon
    basis: unverified
    title: Carbon content
    aliases: [carbon content, uhlík, obsah uhlíku, obsah uhlíka, węgiel, zawartość węgla, Kohlenstoff,
              Kohlenstoffgehalt]

lookups:
  weld_factors:
    title: the table of weld factors
    table: ../tables/weld_factors.csv
    match: {process: process}
    range: {throat: throat}

values:
  # Beside a weld, `joint` may also hold a name, or a form such as T or lap, which leaves the kind of weld open.
  weld_kind:
    formula: >-
      joint if usable(joint) and joint in ('butt', 'spot')
      else part.weld if known(part.weld)
      else joint if known(joint) and joint == 'fillet'
      else assumed_weld_kind
  assumed_weld_kind:
    formula: "'fillet'"
    caveat: the weld is assumed to be a fillet weld
  throat:
    title: Throat
    formula: >-
      0.7 * leg if weld_kind == 'fillet' else unjudged(f'this is a {weld_kind} weld, and only fillet welds are covered')
    unit: mm
  weld_ends: {title: Length lost at the ends, formula: 1.5 * leg, unit: mm}
  weld_area:
    title: Bearing section of the welds
    formula: >-
      throat * count * (length - weld_ends) if length > weld_ends
      else unjudged(f'a weld {length} long is no longer than its ends, {weld_ends}')
    unit: mm^2
  weld_diameter: {title: Outer diameter of the throat, formula: shaft_diameter + 2 * throat, unit: mm}
  Wk:
    title: Section modulus in torsion
    formula: 0.2 * (weld_diameter**4 - shaft_diameter**4) / weld_diameter
    unit: mm^3
  stress_across: {title: Stress across the weld, formula: force_across / weld_area, unit: MPa}
  stress_along: {title: Stress along the weld, formula: force_along / weld_area, unit: MPa}
  weld_torsion: {title: Torsional stress, formula: torque / Wk, unit: MPa}
  weld_stress:
    title: Combined stress
    formula: >-
      hypot(stress_across / alpha_across if given(force_across) else 0,
            ((stress_along if given(force_along) else 0) + (weld_torsion if given(torque) else 0)) / alpha_along)
    unit: MPa

rules:
  - id: weld.across
    title: Stress across the weld is within the allowable
    when: given(force_across)
    check: stress_across <= alpha_across * allowable_stress
    source: Spoje, "Výpočet koutových svarů"
    basis: textbook
    hint: Take a longer or a larger weld.
  - id: weld.along
    title: Stress along the weld is within the allowable
    when: given(force_along)
    check: stress_along <= alpha_along * allowable_stress
    source: Spoje, "Výpočet koutových svarů"
    basis: textbook
    hint: Take a longer or a larger weld.
  - id: weld.torsion
    title: Torsion in a ring weld is within the allowable
    when: given(torque)
    check: weld_torsion <= alpha_along * allowable_stress
    source: Spoje, "Výpočet koutových svarů"
    basis: textbook
    hint: Take a larger weld or a larger shaft.
  - id: weld.combined
    title: The stresses together are within the allowable
    when: given(force_across) and (given(force_along) or given(torque)) or given(force_along) and given(torque)
    check: weld_stress <= allowable_stress
    source: Spoje, "Výpočet koutových svarů"; the vector sum is a convention
    basis: convention
    hint: Take a longer or a larger weld.
  - id: weld.carbon
    title: The steel welds without special care
    check: carbon <= 0.25 [%]
    severity: warning
    governs: false
    source: Spoje, "Svarové spoje"
    basis: textbook
    hint: Preheat, or take a steel with less carbon.
  - id: weld.carbon_limit
    title: The steel can be welded
    when: given(carbon) or known(carbon)
    check: carbon <= 0.5 [%]
    governs: false
    source: Spoje, "Svarové spoje"
    basis: textbook
    hint: Take a steel with less carbon.

templates:
  weld:
    - {id: lug, kind: weld, force_across: 20000, force_along: 8000, leg: 5, length: 80, count: 2, material: S235,
       process: manual, load_type: static}
    - {id: flange, kind: weld, torque: 300, shaft_diameter: 40, leg: 5, material: S235, process: gas_shielded,
       load_type: static}

examples:
  - given: {kind: weld, force_across: 20000, force_along: 8000, leg: 5, length: 80, count: 2, material: S235}
    expect: {weld.across: pass, weld.across.value: 39.41, weld.across.upper: 90.00, weld.along: pass,
             weld.along.value: 15.76, weld.along.upper: 78.00, weld.combined: pass, weld.combined.value: 57.87,
             weld.combined.upper: 120.0, weld.carbon: pass, weld.carbon_limit: pass}
  - given: {kind: weld, force_across: 40000, force_along: 40000, leg: 4, length: 60, material: S235, process: submerged}
    expect: {weld.across: fail, weld.across.value: 264.6, weld.across.upper: 120.0, weld.along: fail,
             weld.along.value: 264.6, weld.along.upper: 108.0, weld.combined: fail}
  - given: {kind: weld, torque: 300, shaft_diameter: 40, leg: 5, material: S235, process: gas_shielded}
    expect: {weld.torsion: pass, weld.torsion.value: 30.39, weld.torsion.upper: 96.00, weld.combined: none}
  - given: {kind: weld, torque: 900, force_along: 5000, shaft_diameter: 40, length: 125, leg: 5, material: S235}
    expect: {weld.torsion: fail, weld.combined: fail, weld.combined.value: 159.0, weld.combined.upper: 120.0}
  - given: {kind: weld, torque: 100, force_across: 5000, shaft_diameter: 40, length: 125, leg: 5, material: S235}
    expect: {weld.combined: pass, weld.combined.value: 22.49, weld.combined.upper: 120.0}
  - {given: {kind: weld, force_along: 100, leg: 8, length: 12, material: S235}, expect: {weld.along: unjudged}}
  - given: {kind: weld, force_along: 100, leg: 12, length: 100, material: S235, process: submerged}
    expect: {weld.along: unjudged}
  - {given: {kind: weld, force: 100, leg: 5, length: 100, material: S235}, expect: {row.checked: unjudged}}
  - given: {kind: weld, joint: butt, force_across: 100, force_along: 100, torque: 1, shaft_diameter: 40, leg: 5,
            length: 100, material: S235}
    expect: {weld.across: unjudged, weld.along: unjudged, weld.torsion: unjudged, weld.combined: unjudged,
             weld.carbon_limit: pass}
  - {given: {kind: weld, joint: V-Naht, leg: 5}, expect: {throat: none}}
  - {given: {kind: weld, description: Butt weld of the mast, leg: 5}, expect: {throat: none}}
  - {given: {kind: weld, description: Spot weld, leg: 5}, expect: {weld_kind: spot, throat: none}}
  - {given: {kind: weld, description: Butt weld, joint: lap, leg: 5}, expect: {weld_kind: butt, throat: none}}
  - {given: {kind: weld, description: Fillet weld of butt joint strap, leg: 5}, expect: {weld_kind: fillet, throat: 3.500}}
  - {given: {kind: weld, description: Fillet weld, joint: butt, leg: 5}, expect: {weld_kind: butt, throat: none}}
  - {given: {kind: weld, description: Butt weld, joint: fillet, leg: 5}, expect: {weld_kind: butt, throat: none}}
  - {given: {kind: weld, description: Butt weld with reinforcing fillet, leg: 5}, expect: {weld_kind: butt, throat: none}}
  - {given: {kind: weld, joint: lap, leg: 5}, expect: {throat: 3.500}}
  - {given: {kind: weld, joint: fillet, leg: 5}, expect: {throat: 3.500}}
  - {given: {kind: weld, carbon: 0.26}, expect: {weld.carbon: fail, weld.carbon_limit: pass}}
  - {given: {kind: weld, material: C55}, expect: {weld.carbon_limit: fail, weld.carbon_limit.upper: 0.50}}
  - {given: {kind: weld, material: E295}, expect: {weld.carbon: unjudged, weld.carbon_limit: none}}
