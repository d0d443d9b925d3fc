# What soldered and glued joints share.
include: part.yaml

inputs:
  joint:
    title: The form of a soldered, glued or welded joint
    aliases: [joint type, typ spoje, typ spoja, typ złącza, Stoßart]
    stated_in: if_stated(part.joint) if role in ('soldered', 'glued') else missing()
    default_from: "'lap' if role == 'glued' else missing()"
    assumed: true
    # Descriptions are searched for these spellings too, and for those of `solder`.
    choices:
      butt: [tupý, na tupo, doczołowe, Stumpfstoß, butt joint, butt weld, butt welded, groove, groove weld, V, V weld,
             V groove, V butt, single V, double V, bevel, square butt, BW, CJP, PJP, full penetration, tupý spoj,
             tupý svar, tupý zvar, svar tupý, zvar tupý, V svar, V zvar, I svar, X svar, U svar, doczołowa, czołowa,
             spoina czołowa, stumpf, Stumpfnaht, V Naht, I Naht, X Naht, HV Naht]
      lap: [přeplátovaný, preplátovaný, zakładkowe, Überlappstoß]
      spot: [spot weld, plug weld, bodový svar, bodový zvar, zgrzeina punktowa, Punktschweißung, Schweißpunkt]
      fillet: [fillet weld, koutový, kútový, pachwinowa, Kehlnaht]
  overlap:
    unit: mm
    above: 0
    title: The length of the overlap
    aliases: [přeplátování, preplátovanie, zakładka, Überlappung]
  solder:
    title: The kind of solder
    aliases: [pájka, spájka, lut, Lotart]
    stated_in: if_stated(part.solder)
    choices:
      soft: [měkká, mäkká, miękki, Weichlot]
      hard: [tvrdá, twardy, Hartlot]
  joint_strength:
    unit: MPa
    above: 0
    must_use: loaded
    default_from: 6 MPa if role == 'glued' else 35 MPa if solder == 'soft' else 60 MPa
    assumed: true
    basis: textbook
    title: Strength of the solder or the glue; by default the low end of its range
    aliases: [pevnost spoje, pevnosť spoja, wytrzymałość złącza, Verbindungsfestigkeit]
  safety:
    min: 1
    must_use: loaded
    default: 4
    basis: textbook
    title: Safety factor of a soldered or glued joint
    aliases: [bezpečnost, bezpečnosť, współczynnik bezpieczeństwa, Sicherheit]

values:
  strongest_bond:
    title: The high end of the range of strengths
    formula: 35 MPa if role == 'glued' else 60 MPa if usable(solder) and solder == 'soft' else 380 MPa
    unit: MPa
    source: Spoje, "Výpočet pájených spojů" and "Výpočet lepených spojů"
  unusual_bond_strength:
    title: Stated strength of the joint
    formula: joint_strength
    unit: MPa
    caveat: the stated joint_strength is used, which is above the textbook's range for such a solder or glue
  bond_limit:
    title: Allowable stress of the joint
    formula: (unusual_bond_strength if joint_strength > strongest_bond else joint_strength) / safety
    unit: MPa
  lap_stress: {title: Shear stress, formula: F / (width * overlap), unit: MPa}

constraints:
  - inputs: [joint]
    when: role in ('soldered', 'glued')
    check: joint not in ('spot', 'fillet')
    message: is a kind of weld; write butt or lap
  - inputs: [joint_strength]
    check: joint_strength <= 2 * strongest_bond
    message: is more than twice the {strongest_bond} that such a solder or glue has at most; check it and its unit

examples:
  - {given: {kind: glued, force: 1, joint: spot}, expect: {glue.shear_only: unjudged}}
  - {given: {kind: glued, force: 1, joint: fillet}, expect: {glue.shear_only: unjudged}}
  - {given: {kind: glued, force: 1, description: Butt joint glued}, expect: {glue.shear_only: fail, glue.shear: none}}
  - {given: {kind: soldered, description: Lap joint}, expect: {joint: lap}}
  - {given: {kind: soldered, description: Soft soldered tab, joint_strength: 350}, expect: {bond_limit: none}}
  - {given: {kind: soldered, solder: soft, joint_strength: 120}, expect: {bond_limit: 30.00, strongest_bond: 60.0}}
  - {given: {kind: soldered, solder: soft, joint_strength: 121}, expect: {bond_limit: none}}
  - {given: {kind: soldered, solder: hard, joint_strength: 760}, expect: {bond_limit: 190.0, strongest_bond: 380.0}}
  - {given: {kind: soldered, joint_strength: 761}, expect: {bond_limit: none}}
  - {given: {kind: glued, joint_strength: 70}, expect: {bond_limit: 17.50, strongest_bond: 35.0}}
  - {given: {kind: glued, joint_strength: 71}, expect: {bond_limit: none}}
  - {given: {joint_strength: 1001}, expect: {bond_limit: none}}
