# What a row is, what loads it, and when it counts as checked. Every kind builds on this file.
extends: common/thread_geometry
include: recognition.yaml
subject: first(description, name, thread, kind)
other_columns: [weight, folder, holder, mount, range, shift, Prüfer]

inputs:
  id:
    fallbacks: [part number, part no, číslo dílu, číslo dielu, číslo součásti, numer części, nr części, Artikelnummer,
                Sachnummer, Teilenummer, item no, item number, position, pos, pozice, poz, pozícia, pozycja, položka,
                Lp, item, index, číslo, nr, "no"]
  kind:
    title: What the row is
    aliases: [part kind, joint kind, druh, druh spoje, druh spoja, rodzaj, rodzaj połączenia, Verbindungsart]
    default_from: if_stated(part.kind)
    default_is_given: true
    choices:
      bolt: [screw, stud, šroub, skrutka, śruba, Schraube]
      power_screw: [lead screw, pohybový šroub, pohybová skrutka, śruba pociągowa, śruba napędowa, Bewegungsschraube,
                    Spindel]
      pin: [kolík, čep, čap, kołek, sworzeń, Stift]
      key: [parallel key, pero, wpust, Passfeder]
      weld: [fillet weld, svar, zvar, spoina, Schweißnaht, Kehlnaht]
      soldered: [brazed, pájený, spájkovaný, lutowane, gelötet]
      glued: [bonded, lepený, klejone, geklebt]
      rivet: [nýt, nit, Niet]
      clamp: [svěrný spoj, zverný spoj, zacisk, Klemmverbindung]
      press_fit: [interference fit, nalisovaný spoj, wcisk, Pressverband]
      other: [nut, washer, jiné, iné, inne, sonstige]
  thread:
    stated_in: if_stated(part.thread)
    default_from: if_stated(part.open_thread)
  force:
    unit: N
    min: 0
    unit_by: unit
    must_use: true
    title: The force on the whole joint; along the axis of a screw or a press fit
    aliases: [load, axial force, axial load, síla, osová síla, zatížení, zaťaženie, siła, siła osiowa, obciążenie,
              Kraft, Axialkraft, Last, Belastung]
  shear_force:
    unit: N
    min: 0
    unit_by: unit
    must_use: true
    title: The force across a bolted joint
    aliases: [shear load, transverse force, smyková síla, příčná síla, priečna sila, šmyková sila, siła poprzeczna,
              siła tnąca, Querkraft]
  force_across:
    unit: N
    min: 0
    unit_by: unit
    must_use: true
    title: The whole force across the welds
    aliases: [síla kolmá, kolmá síla, siła prostopadła, Kraft quer]
  force_along:
    unit: N
    min: 0
    unit_by: unit
    must_use: true
    title: The whole force along the welds
    aliases: [síla podélná, podélná síla, pozdĺžna sila, siła wzdłużna, Kraft längs]
  torque:
    unit: N*m
    min: 0
    unit_by: unit
    must_use: true
    title: The torque that the joint carries
    aliases: [moment, krouticí moment, točivý moment, krútiaci moment, moment obrotowy, moment skręcający, Drehmoment]
  preload:
    unit: N
    min: 0
    unit_by: unit
    must_use: true
    title: The preload of one bolt
    aliases: [preload force, předpětí, predpätie, napięcie wstępne, siła wstępna, Vorspannkraft, Vorspannung]
  tightening_torque:
    unit: N*m
    min: 0
    unit_by: unit
    must_use: true
    title: The torque that one bolt is tightened with, in place of its preload
    aliases: [utahovací moment, uťahovací moment, moment dokręcania, moment dokręcenia, Anzugsmoment, Anziehmoment,
              Anziehdrehmoment]
  service_factor:
    min: 0
    title: A factor for shocks. It is not applied, so a loaded row with one other than 1 is unjudged.
    aliases: [shock factor, impact factor, dynamic factor, application factor, provozní součinitel, součinitel rázu,
              prevádzkový súčiniteľ, współczynnik przeciążenia, Stoßfaktor, Betriebsfaktor, Anwendungsfaktor]
  count:
    type: integer
    min: 1
    default: 1
    title: How many fasteners share the load. This is not the BOM's quantity.
    aliases: [bolts in joint, počet ve spoji, počet v spoji, liczba w złączu, Anzahl je Verbindung]
  planes:
    type: integer
    min: 1
    default: 1
    title: Shear planes or friction faces
    aliases: [shear planes, počet střihů, střižné roviny, počet strihov, liczba płaszczyzn, Schnittzahl, Trennfugen]
  length:
    unit: mm
    above: 0
    # A screw's free length is not its overall length, so there the description only fills a blank.
    stated_in: if_stated(part.length) if named_kind == 'key' else missing()
    default_from: if_stated(part.length)
    default_is_given: true
    assumed: true
    title: The free length of a screw; the length of a key, of one weld or of a press fit
    aliases: [délka, dĺžka, długość, Länge]
  diameter:
    unit: mm
    above: 0
    stated_in: if_stated(part.diameter)
    title: The diameter of a pin or rivet
    aliases: [průměr, priemer, średnica, Durchmesser]
  shaft_diameter:
    unit: mm
    above: 0
    title: The diameter of the shaft
    aliases: [shaft, průměr hřídele, priemer hriadeľa, średnica wału, Wellendurchmesser]
  width:
    unit: mm
    above: 0
    stated_in: if_stated(part.width)
    title: The width of a key, or of a soldered or glued joint
    aliases: [šířka, šírka, szerokość, Breite]
  thickness:
    unit: mm
    above: 0
    # Elsewhere it is used, or it is a CAD export's outer size, which weakens nothing.
    must_use: loaded and role in ('weld', 'clamp', 'press_fit', 'key') and not thickness_is_described
    title: The thickness that bears on a pin, rivet or fitted bolt, or that of a butt joint
    aliases: [tloušťka, hrúbka, grubość, Dicke]
  friction:
    min: 0
    max: 1
    default: 0.1
    basis: convention
    title: Coefficient of friction in the thread, or between shaft and hub
    aliases: [friction coefficient, tření, součinitel tření, trenie, súčiniteľ trenia, tarcie, współczynnik tarcia,
              Reibung, Reibwert, Reibungszahl]
  slip_safety:
    min: 1
    must_use: given(shear_force) or given(torque)
    default: 1.3
    basis: convention
    title: Safety factor against slip
    aliases: [bezpečnost proti prokluzu, bezpečnosť proti preklzu, zapas na poślizg, Rutschsicherheit]
  tightening_factor:
    min: 1
    default: 1.6
    basis: convention
    must_use: loaded
    title: Scatter of the preload, the greatest over the least. If stated, it applies to a stated preload too.
    aliases: [součinitel utažení, súčiniteľ utiahnutia, współczynnik dokręcania, Anziehfaktor]
  environment:
    title: What the part is exposed to
    aliases: [prostředí, prostredie, środowisko, Umgebung]
    choices:
      dry: [suché, suche, trocken]
      water: [voda, woda, Wasser]
      seawater: [mořská voda, morská voda, woda morska, Meerwasser]
      chlorides: [chloridy, chlorki, Chloride]
      aggressive: [chemicals, acid, agresivní, agresívne, agresywne, aggressiv]
      food: [potraviny, żywność, Lebensmittel]
      hot: [horké, horúce, gorące, heiß]

functions:
  if_stated: {of: [x], formula: x if given(x) else missing()}
  circle: {of: [across], formula: pi * across**2 / 4}
  von_mises: {of: [normal, shear], formula: sqrt(normal**2 + 3 * shear**2)}

values:
  preloaded:
    formula: given(preload) or given(tightening_torque)
  has_length:
    formula: given(length)
  thickness_is_described:
    formula: known(thickness) and known(part.height) and thickness >= part.height
  unmistakable_kind:
    # A description's "screw" may be a threaded rod that moves a load, so it does not overrule --set.
    formula: part.kind if part.kind in ('power_screw', 'pin', 'key') else missing()
  named_kind:
    formula: unmistakable_kind if not stated(kind) and known(unmistakable_kind) else kind if known(kind) else 'other'
  is_lead_screw:
    # The word "screw" is a bolt's, unless the description says more, or a long screw has a thread for motion.
    formula: >-
      known(part.kind) and part.kind == 'power_screw'
      or known(family) and family in ('Tr', 'ACME') and given(force) and not (preloaded or given(shear_force))
         and has_length
  role:
    title: The kind of part
    formula: "'power_screw' if named_kind == 'bolt' and is_lead_screw else named_kind"
  loaded:
    formula: >-
      given(force) or given(shear_force) or given(force_across) or given(force_along) or given(torque) or preloaded
  F:
    title: Force on one
    formula: force / count
    unit: N

coverage:
  gaps:
    - when: filled(kind) and kind == named_kind and kind != 'other' and not judged()
      message: "no criterion applies to this {kind}: give the load that it carries"
    - when: loaded and not filled(kind) and role == 'other'
      message: the row has a load, but no kind, and no description of a part that can be checked
    - when: loaded and given(service_factor) and service_factor != 1
      message: "service_factor {service_factor} is not applied: multiply the loads by it, and leave it blank"

examples:
  - {given: {kind: blot, force: 1}, expect: {row.checked: unjudged}}
  - {given: {kind: bolt}, expect: {row.checked: unjudged}}
  - {given: {force: 1}, expect: {row.checked: unjudged}}
  - {given: {kind: other}, expect: {row.checked: none}}
  - {given: {description: Cable gland M25}, expect: {row.checked: none, role: other}}
  - {given: {kind: screw, description: Lead screw Tr20x4}, expect: {role: power_screw}}
  - {given: {kind: screw, thread: Tr20x4, force: 100, length: 900}, expect: {role: power_screw}}
  - {title: A crane hook, given: {kind: bolt, thread: Tr40x7, force: 100}, expect: {role: bolt}}
  - {given: {description: Parallel key A8x7x36}, expect: {unmistakable_kind: key, length: 36, width: 8}}
  - {given: {force: 50, unit: kN}, expect: {F: 50000}}
  - {given: {force: 50, unit: pcs}, expect: {F: 50}}
  - {given: {description: Key 8x7x36, thickness: 7}, expect: {thickness_is_described: true}}
  - {given: {description: Key 8x7x36, thickness: 5}, expect: {thickness_is_described: false}}
