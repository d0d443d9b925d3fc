# Yield strength and allowable stresses.
include: part.yaml

inputs:
  material:
    type: text
    title: "A steel, such as S235, E295, C45, 11 500 or A2"
    aliases: [steel, steel grade, materiál, materiał, gatunek stali, Werkstoff]
    stated_in: described_material
    placeholder: "steel|stahl|ocel|oceľ|stal|generic|default|allgemein|n/?a|[-–—]+|\
      .*(not specified|nicht festgelegt|není určen|nie je určen|nieokreślon).*"
  hub_material:
    type: text
    title: The steel of the hub, or of the part that a pin bears on
    aliases: [materiál náboje, materiál náboja, materiał piasty, Nabenwerkstoff]
  property_class:
    title: A bolt's property class, or its SAE or ASTM grade
    aliases: [strength class, bolt class, pevnostní třída, třída pevnosti, trieda pevnosti, pevnostná trieda,
              klasa wytrzymałości, klasa własności, Festigkeitsklasse]
    choices:
      "4.6": []
      "4.8": []
      "5.6": []
      "5.8": []
      "6.8": []
      "8.8": []
      "9.8": []
      "10.9": []
      "12.9": []
      "08.8": []
      "010.9": []
      "012.9": []
      A2-50: []
      A2-70: []
      A2-80: []
      A4-50: []
      A4-70: []
      A4-80: []
      SAE 1: [Grade 1, SAE Grade 1, SAE J429 1, SAE J429 Grade 1]
      SAE 2: [Grade 2, SAE Grade 2, SAE J429 2, SAE J429 Grade 2]
      SAE 5: [Grade 5, SAE Grade 5, SAE J429 5, SAE J429 Grade 5]
      SAE 8: [Grade 8, SAE Grade 8, SAE J429 8, SAE J429 Grade 8]
      A307: [ASTM A307, A307 A, ASTM A307 A, A307 B, ASTM A307 B]
      A574: [ASTM A574]
      A193 B7: [B7, ASTM A193 B7]
      A193 B8: [B8, ASTM A193 B8]
      A193 B8M: [B8M, ASTM A193 B8M]
      F593 CW: [ASTM F593 CW, F593 CW1, F593 CW2, ASTM F593 CW1, ASTM F593 CW2]
      F593 A: [ASTM F593 A]
      F593 AF: [ASTM F593 AF]
      18-8: []
    stated_in: described_class
  yield_strength:
    unit: MPa
    above: 0
    title: Yield strength Re, in place of the table's
    aliases: [yield, Re, mez kluzu, medza klzu, granica plastyczności, Streckgrenze]
  elastic_modulus:
    unit: GPa
    above: 0
    default: 210
    assumed: false
    basis: textbook
    title: Modulus of elasticity; the default is for steel only
    aliases: [modulus, modul pružnosti, moduł Younga, Elastizitätsmodul, E-Modul]
  load_type:
    title: How the load varies
    aliases: [druh zatížení, typ zatížení, druh zaťaženia, rodzaj obciążenia, Belastungsart]
    default: static
    choices:
      static: [statické, statyczne, stałe, statisch, ruhend]
      pulsating: [míjivé, miznúce, tętniące, pulsujące, schwellend]
      alternating: [střídavé, striedavé, wahadłowe, przemienne, wechselnd]
  allowable_stress:
    unit: MPa
    above: 0
    must_use: loaded and not (given(allowable_shear) and given(allowable_pressure))
    default_from: >-
      tabled_allowable if of_tabled_steel else share_of_yield * Re
    basis: textbook
    title: Allowable stress σD
    aliases: [dovolené napětí, dovolené napätie, naprężenie dopuszczalne, zulässige Spannung]
  allowable_shear:
    unit: MPa
    above: 0
    must_use: loaded
    default_from: 0.6 * allowable_stress
    basis: textbook
    title: Allowable shear stress of a pin, rivet, key or bolt
    aliases: [dovolené smykové napětí, dovolené šmykové napätie, dopuszczalne naprężenie tnące,
              zulässige Scherspannung]
  allowable_pressure:
    unit: MPa
    above: 0
    must_use: loaded
    default_from: >-
      nut.pressure if role == 'power_screw' else 0.17 * bearing_limit if role == 'key' and sliding else bearing_limit
    basis: convention
    title: Allowable pressure on a flank, a hole, a keyway or the face under a head
    aliases: [dovolený tlak, nacisk dopuszczalny, zulässige Flächenpressung]
  sliding:
    type: boolean
    default: "no"
    title: Does the hub slide along the key?
    aliases: [posuvné, przesuwne, verschiebbar]
  nut_material:
    title: The material of a power screw's nut
    aliases: [materiál matice, materiał nakrętki, Mutterwerkstoff, Mutternwerkstoff]
    choices:
      bronze: [bronz, brąz]
      cast_iron: [litina, liatina, żeliwo, Gusseisen, Grauguss]
      steel: [ocel, oceľ, stal, Stahl]
      stainless: [stainless steel, Inox, Inox 303, AISI 303, nerez, stal nierdzewna, Edelstahl]
      plastic: [plast, tworzywo, Kunststoff]

lookups:
  in_material: {parser: description, of: material}
  steel: {title: the table of steels, table: ../tables/steels.csv, match: {grade: material}}
  described_steel: {title: the table of steels, table: ../tables/steels.csv, match: {grade: part.steel}}
  hub_steel: {title: the table of steels, table: ../tables/steels.csv, match: {grade: hub_material}}
  bolt_class:
    title: the table of ISO, SAE and ASTM classes
    table: ../tables/bolt_classes.csv
    match: {class: property_class}
    range: {diameter: d}
  other_material:
    title: VDI 2230 (materials)
    table: ../tables/vdi2230_materials.csv
    match: {material: material}
  nut: {title: the table of nuts, table: ../tables/nuts.csv, match: {material: nut_material}}

functions:
  is_steel:
    # By a word, as CAD libraries do, or in a form of EN 10027, AISI, SAE, ČSN or the old Polish and German names.
    of: [text]
    formula: >-
      not matches(text, 'nylon|plast|alumin|brass|titan|bronz')
      and (matches(text, 'steel|stahl|stainless|inox|nerez|nierdzewn|rostfrei|(^| )(ocel|oceľ|stal|ss)($|[ ,])')
           or matches(text, '^([SPE] ?[1-9][0-9]{2}|C[kq]? ?[0-9]{2}($|[^0-9])|St ?[0-9]|X ?[0-9]+ ?(Cr|Ni|Mn))')
           or matches(text, '^([0-9]{2,3} ?(Cr|Mn|Ni|Mo|Si|SMn|H)|1[.][0-9]{4}|1[0-79] ?[0-9]{3}($|[^0-9]))')
           or matches(text, '^((AISI|SAE|SUS) ?[0-9]{3}|A[24]($|[ -])|(30[34]|316|10[1-4][058]|4[13][34]0)L?$)'))
  by_load_type:
    of: [static, pulsating, alternating]
    formula: static if load_type == 'static' else pulsating if load_type == 'pulsating' else alternating
  allowable:
    of: [static, pulsating, alternating, yield_point]
    formula: first(by_load_type(static, pulsating, alternating), share_of_yield * yield_point)

values:
  has_class:
    formula: given(property_class)
  names_material:
    formula: given(material)
  described_class:
    formula: >-
      unjudged(f'material says {in_material.property_class}, and the description {part.property_class}')
        if known(in_material.property_class) and known(part.property_class)
           and in_material.property_class != part.property_class
      else if_stated(first(in_material.property_class, part.property_class))
  described_material:
    # A bolt's class, or a strength of the row's own, says more than the steel that the part was made from.
    formula: >-
      if_stated(part.steel)
        if role in ('pin', 'key', 'power_screw') and not known(part.property_class) and not given(yield_strength)
      else missing()
  material_is_generic:
    # It says nothing of strength: a steel that is not in the table, or what CAD writes where none was chosen.
    formula: >-
      not known(steel.yield_strength) and not given(yield_strength)
      and (is_steel(material) or matches(material, '^(generic|default|allgemein|obecn|všeobecn|výchoz|ogóln|domyśln)')
           or matches(material, 'not specified|nicht festgelegt|není určen|nie je určen|nieokreślon')
           or matches(material, '^([-–—]+|n/?a|st)$'))
  material_repeats_class:
    # The table's A2 is the soft bar, and not the cold-worked bolt.
    formula: >-
      role == 'bolt' and known(steel.stainless) and known(bolt_class.stainless) and steel.stainless != 'no'
      and steel.stainless == bolt_class.stainless
  has_material:
    formula: >-
      names_material and not given(in_material.property_class)
      and not (has_class and (material_is_generic or material_repeats_class))
  named_alloy:
    formula: first(if_stated(part.alloy), if_stated(in_material.alloy))
  yield_is_raised:
    formula: given(yield_strength) and known(bolt_class.yield_strength) and yield_strength > bolt_class.yield_strength
  raised_yield:
    title: Stated yield strength
    formula: yield_strength
    unit: MPa
    caveat: the stated yield_strength is used, which is above that of the class
  of_steel:
    formula: not has_material or known(steel.yield_strength) or is_steel(material)
  modulus:
    title: Modulus of elasticity
    formula: >-
      elastic_modulus if given(elastic_modulus) or of_steel
      else other_material.modulus if known(other_material.modulus)
      else unjudged(f'{material} is not known as a steel, so elastic_modulus is needed')
    unit: GPa
  of_tabled_steel:
    # A material that is not in the table is the designer's own only if its yield strength is given.
    formula: has_material and (known(steel.yield_strength) or not given(yield_strength))
  Re:
    title: Yield strength
    formula: >-
      raised_yield if yield_is_raised
      else yield_strength if given(yield_strength) else bolt_class.yield_strength if has_class
      else steel.yield_strength if names_material else missing('material, property_class and yield_strength are blank')
    unit: MPa
  tabled_allowable:
    title: The table's allowable stress, lowered in step with a lower stated yield strength
    formula: >-
      first(by_load_type(steel.static, steel.pulsating, steel.alternating)
              * (min(yield_strength / steel.yield_strength, 1) if given(yield_strength) else 1),
            share_of_yield * Re)
    unit: MPa
  share_of_yield:
    title: Allowable stress as a share of the yield strength
    formula: by_load_type(0.45, 0.24, 0.13)
    source: "Convention: the lowest ratios in the table of steels"
  bearing_limit:
    title: Allowable stress of the weaker part
    formula: >-
      min(allowable_stress,
          allowable(hub_steel.static, hub_steel.pulsating, hub_steel.alternating, hub_steel.yield_strength))
      if given(hub_material) else allowable_stress
    unit: MPa

constraints:
  # A class from --set is for the screws of which nothing else is said.
  - inputs: [property_class]
    when: loaded and not stated(property_class)
    check: not known(part.classes)
    message: comes from --set, but the description names {part.classes}
  - inputs: [property_class]
    when: loaded and not stated(property_class) and known(named_alloy) and not given(yield_strength)
    check: named_alloy == 'stainless' and bolt_class.stainless != 'no'
    message: comes from --set, but the part is {named_alloy}; state its own class or yield_strength
  # A class or a steel from any source must fit what the description says the part is made of.
  - inputs: [property_class]
    when: loaded and stated(property_class) and known(part.alloy) and not known(part.property_class)
          and not given(yield_strength)
    check: part.alloy == 'stainless' and bolt_class.stainless != 'no'
    message: is not what the description says, which is {part.alloy}; state the part's own class or yield_strength
  - inputs: [property_class]
    when: loaded and known(part.steel) and not known(part.property_class) and not given(yield_strength)
    check: not (matches(part.steel, '^(S|E|11 )') and bolt_class.yield_strength > 600 MPa)
    message: is more than the description's {part.steel} reaches
  - inputs: [material]
    when: loaded and known(part.alloy) and known(steel.stainless) and not given(yield_strength)
    check: part.alloy == 'stainless' and steel.stainless != 'no'
    message: is not what the description says, which is {part.alloy}; state the part's own material or yield_strength
  - inputs: [material]
    when: loaded and role == 'bolt' and known(part.steel) and not has_class and not given(yield_strength)
    check: steel.yield_strength <= described_steel.yield_strength
    message: is stronger than the description's {part.steel}
  - inputs: [allowable_pressure]
    check: allowable_pressure <= (200 MPa if role == 'power_screw' else 3000 MPa)
    message: is more than such a face bears; if it is not in MPa, name its unit
  - inputs: [yield_strength]
    check: yield_strength <= 3000 MPa
    message: is more than any steel has; name its unit
  - inputs: [elastic_modulus]
    check: elastic_modulus <= 1000 GPa
    message: is more than any material has; if it is in MPa, say so in the header
  - inputs: [allowable_stress]
    check: allowable_stress <= Re
    message: is more than the yield strength of {Re}
  - inputs: [allowable_shear]
    check: allowable_shear <= 0.6 * Re
    message: is more than 0.6 times the yield strength of {Re}

examples:
  - {given: {material: E295}, expect: {Re: 295.0, allowable_stress: 140.0, allowable_shear: 84.0}}
  - {given: {material: 11 500, load_type: pulsating}, expect: {allowable_stress: 80.0}}
  - {given: {material: st37, load_type: alternating}, expect: {allowable_stress: 35.0}}
  - {given: {material: S355}, expect: {allowable_stress: 159.75}}
  - {given: {material: S355, load_type: pulsating}, expect: {allowable_stress: 85.20}}
  - {given: {material: Ti6Al4V, yield_strength: 800, load_type: alternating}, expect: {allowable_stress: 104.0}}
  - {given: {material: cheese}, expect: {Re: none, allowable_stress: none}}
  - {given: {thread: M16, property_class: 8.8}, expect: {Re: 640}}
  - {given: {thread: M20, material: 8.8}, expect: {Re: 660, allowable_stress: 297}}
  - {given: {description: ISO 4762 M5 x 16 A2-70}, expect: {Re: 450}}
  - {given: {kind: pin, material: C45, hub_material: S235}, expect: {allowable_pressure: 120.0}}
  - {given: {kind: pin, material: S235, hub_material: C45, sliding: "yes"}, expect: {allowable_pressure: 120.0}}
  # 175 × 150 / 365
  - {given: {material: E360, yield_strength: 150}, expect: {allowable_stress: 71.92}}
  - {given: {material: E360, yield_strength: 400}, expect: {allowable_stress: 175.0}}
  - {given: {description: ISO 4762 M8x35 8.8, material: "Steel, Mild"}, expect: {Re: 640, has_material: false}}
  - {given: {description: ISO 4762 M8x35 8.8, material: Brass}, expect: {has_material: true, allowable_stress: none}}
  - {given: {description: ISO 4762 M8x35 4.6, material: 8.8}, expect: {Re: none}}
  - {given: {description: ISO 4762 M8x35 8.8, material: 8.8}, expect: {Re: 640}}
  - {title: 92 ksi, given: {thread: 3/8-16, property_class: Grade 5}, expect: {Re: 634.3}}
  - {title: 81 ksi, given: {thread: 1 1/8-7, property_class: Grade 5}, expect: {Re: 558.5}}
  - {given: {thread: 3/8-16, property_class: 18-8}, expect: {Re: none}}
  - {given: {material: 42CrMo4}, expect: {modulus: 210}}
  - {given: {material: EN AW-6082}, expect: {modulus: 75}}
  - {given: {material: Ti6Al4V}, expect: {modulus: none}}
  - {given: {material: Ti6Al4V, elastic_modulus: 110}, expect: {modulus: 110}}
  - {given: {elastic_modulus: 1001}, expect: {modulus: none}}
  - {given: {yield_strength: 3001}, expect: {Re: none}}
  - given: {material: S235, allowable_stress: 235, allowable_shear: 141}
    expect: {allowable_stress: 235, allowable_shear: 141}
  - given: {material: S235, allowable_stress: 236, allowable_shear: 142}
    expect: {allowable_stress: none, allowable_shear: none}
  - {given: {description: ISO 4762 M8x35 10.9, material: 42CrMo4}, expect: {Re: 940, has_material: false}}
  - {given: {description: ISO 4762 M8x35 A2-70, material: AISI 304}, expect: {Re: 450, has_material: false}}
  - {given: {description: ISO 4762 M8x35 A4-70, material: A2}, expect: {has_material: true}}
  - {given: {description: ISO 4762 M8x35 4.6, material: S235}, expect: {has_material: true}}
  - {given: {description: ISO 4762 M8x35 8.8, material: "Materiál <není určen>"}, expect: {has_material: false}}
  - {given: {description: ISO 4762 M8x35 8.8, material: St}, expect: {has_material: false}}
  - {given: {description: ISO 4762 M8x35 8.8, yield_strength: 700}, expect: {Re: 700, yield_is_raised: true}}
  - {given: {allowable_pressure: 3001}, expect: {allowable_pressure: none}}
  - {given: {kind: power_screw, allowable_pressure: 201}, expect: {allowable_pressure: none}}
  - {given: {description: ISO 4762 M8x30 A2, force: 1, property_class: 8.8}, expect: {Re: none}}
  - {given: {description: ISO 4762 M8x30 A2, force: 1, property_class: A2-70}, expect: {Re: 450}}
  - {given: {description: Nylon screw M8x30, force: 1, property_class: 8.8}, expect: {Re: none}}
  - {given: {description: Hex bolt M8x30 1.4301, force: 1, property_class: 8.8}, expect: {Re: none}}
  - {given: {description: Hex bolt M8x30 V2A, force: 1, property_class: 8.8}, expect: {Re: none}}
  - {given: {description: Messingschraube M8x30, force: 1, property_class: 8.8}, expect: {Re: none}}
  - {given: {description: Šroub hliníkový M8x30, force: 1, property_class: 8.8}, expect: {Re: none}}
  - {given: {description: Pin 8x30 S235JR}, expect: {kind: pin}}
  - title: A2K is a zinc coating
    given: {description: Bolt M8x30 A2K, force: 1, property_class: 8.8}
    expect: {Re: 640}
  - {given: {description: Screw M8x30 for aluminium, force: 1, property_class: 8.8}, expect: {Re: 640}}
  - {given: {description: Stud M12x80 S235, force: 1, property_class: 8.8}, expect: {Re: none}}
  - {given: {description: Stud M12x80 C45, force: 1, property_class: 8.8}, expect: {Re: 640}}
  - {given: {description: Stud M12x80 S235, force: 1, material: C45}, expect: {Re: none}}
  - {given: {description: Brass dowel pin 6x30, force: 1, material: C45}, expect: {Re: none}}
  - {given: {description: Dowel pin 6x30 S235}, expect: {Re: 235}}
  - {given: {description: Dowel pin 6x30 C45, yield_strength: 600}, expect: {allowable_stress: 270.0}}
  - {given: {material: C45+C}, expect: {Re: 355}}
  - {given: {material: "1.0503"}, expect: {Re: 355}}
  - {given: {material: 11 600.0}, expect: {Re: 335}}
