# The words of headers in English, Czech, Slovak, Polish and German, which every rule set has.
# docs/columns.md describes the keys.
columns:
  endings: s, es, a, e, i, o, u, y, ou, em, en, er, ej, om, ow, ia, ie, ich, ych, eho, ego, ing, ed

  words:
    upper: up, upr, uppr, hi, high, higher, horn*, hor, górn*, gór, ober*, oben, ob
    lower: lo, low, lwr, doln*, dol, spodn*, unter*, unten, unt
    max: maximum, maximal*, maximáln*, maks, maksimum, maksymaln*, highest, largest, největš*, najväčš*, największ*,
      höchst*, größt*
    min: minimum, minimal*, minimáln*, lowest, smallest, nejmenš*, najmenš*, najmniejsz*, mindest*, kleinst*
    plus: +, positive, kladn*, dodatni*
    minus: "-, neg, negative, záporn*, ujemn*"
    plus minus: ±
    tolerance: tol, tols, toler, toleranc*, toleranz*, toleranční*, tolerančn*
    deviation: dev, devn, deviations, úchylk*, odchylk*, odch, úch, odchyłek, odchyleni*, Abmaß, Abmaße, abweichung*,
      abw
    limit: lim, limits, limity, bound, boundary, mez, meze, mezn*, medz*, hranic*, granic*, graniczn*, grenz*
    nominal: nom, nomin*, nominaln*, jmenovit*, jmen, menovit*, nenn, soll, target, tgt
    measured: meas, msd, measure*, measurement*, measuring, actual*, act, reading*, readout, rdg, observed, observation*,
      obs, found, real, naměřen*, změřen*, měřen*, měř, nameran*, meran*, skutečn*, skutočn*, skut, zjištěn*, zisten*,
      zmierzon*, mierzon*, pomiar*, pomiarow*, rzeczywist*, odczyt*, odečet, ist, mess, messung*, gemessen*
    remeasured: remeas, remeasure*, remeasurement*, recheck*, retest*, přeměřen*, premeran*, Nachmessung*, nachgemessen,
      Nachprüfung, Gegenmessung, Kontrollmessung
    value: val, values, hodnot*, hodn, wartoś*, wart, wert*, data
    result: results, res, rslt, outcome, výsled*, wynik*, ergebnis*, resultat*
    status: state, stav, stan, zustand
    verdict: judgement, judgment, judge, evaluation, eval, assessment, decision, disposition, conformity, conformance,
      acceptance, compliance, hodnocen*, vyhodnocen*, hodnoten*, vyhodnoten*, rozhodnut*, posouzen*, verdikt, závěr,
      shoda, zhoda, ocena, decyzja, werdykt, zgodność, bewertung, beurteilung, entscheid*, urteil, befund
    test: tests, check, inspection, insp, qc, zkoušk*, zkušebn*, skúšk*, skúšobn*, kontrol*,
      kontroln*, badani*, prób*, prüf, prüfung*
    tested: checked, inspected, geprüft*, zkontrolován*, sprawdzon*
    sample: samples, smp, smpl, spl, specimen*, vzorek, vzork*, próbk*, muster, stichprobe*
    piece: pieces, pc, kus, kusu, sztuka, sztuki, stück, werkstück
    part: parts, díl, dílu, diel, dielu, součást*, súčiastk*, część, części, detal*, teil, teile, teils, bauteil*
    serial: ser, sériov*, seryjn*, serien
    number: no, nr, num, nbr, nmbr, numbers, čísl*, čís, č, numer*, nummer*, "#"
    id: ident, identifier, identification, identifik*, identyfikator
    code: code*, kód*, kod*
    lot: lots, batch, šarž*, dávk*, dávce, partia, partii, los, charge*
    type: typ, typu, kind, sort, mode, regime, nature, character, charakter, druh*, způsob*, spôsob*, režim*, rodzaj*, art
    class: cls, grade, tříd*, tried*, klas*
    size: sizes, rozměr*, rozmer*, wymiar*, rozmiar*, velikost*, veľkos*, míra, miera, Maß, Maße, größe, abmessung*
    diameter: dia, diam, diameters, ø, průměr, průměru, prům, priemer, priemeru, średnic*, śr, durchmesser, durchm
    length: len, lgth, lg, délk*, dĺžk*, długoś*, dł, länge*
    width: šířk*, šírk*, szerokoś*, szer, breite*
    height: hgt, výšk*, wysokoś*, wys, höhe*
    thickness: thk, tloušťk*, tl, hrúbk*, gruboś*, dicke*
    depth: hloubk*, hĺbk*, głębokoś*, tiefe*
    angle: úhel, úhlu, úhly, uhol, uhla, kąt, kąta, winkel*
    error: err, errors, chyb*, błąd, błęd*, fehler*
    pitch: rozteč*, rozstup*, podziałk*, teilung*
    no go: not go
    thread: thd, thr, threads, závit*, gwint*, gewinde*
    material: mat, matl, materiál*, werkstoff*
    factor: coefficient, coeff, coef, součinitel*, súčiniteľ*, koeficient*, współczynnik*, wsp, faktor, beiwert
    force: forces, load, loads, loading, síla, síly, síle, sílu, silou, sił, zatížen*, zátěž*, zaťažen*, záťaž*,
      obciąż*, obciążeni*, kraft, kräfte, last, lasten, belastung*
    torque: trq, torq, torques, moment*, drehmoment*, krouticí, kroutic*, točiv*, krútiac*
    peak: pk, špičk*, špičkov*, szczytow*, spitze*
    second: 2nd, repeat*, repeated, again, additional, extra, other, opakovan*, dodatečn*, další, ďalš*, ponown*,
      powtórn*, drug*, dodatkow*, zweit*, zusatz, wiederhol*
    first: 1st, prvn*, prvý, prvé, pierwsz*, erst*
    mean: avg, average, xbar, střední*, stř, stredn*, průměrn*, priemern*, średni, średnia, mittel, mittler*
    unit: units, uom, jednotk*, jedn, mj, jednostk*, jm, einh, einheit*, Maßeinheit
    quantity: qty, qnty, quant, quantities, amount, pcs, ks, szt, stk, množstv*, množ, iloś*, menge*, Stückzahl
    count: počet, počtu, liczb*, anzahl, anz, zahl
    supplier: suppliers, vendor*, dodavatel*, dodávateľ*, dostawc*, lieferant*, organization, organisation
    customer: client, zákazník*, odběratel*, klient*, kunde*
    operator: operators, inspector, auditor, technician, worker, employee, person, user, operátor*, obsluh*, kontrolor*,
      kontroler*, pracovník*, pracownik*, prüfer*, bediener*, werker, mitarbeiter
    machine: machines, stroj*, maszyn*, maschine*, anlage
    shift: směn*, zmen*, zmian*, schicht
    cavity: cav, nest, dutin*, otisk, hnízdo, kavit*, gniazd*, kavität
    gauge: gage, gauges, gages, instrument, equipment, device, měřidl*, meradl*, kalibr*, kaliber, przyrząd*,
      sprawdzian*, lehre, Prüfmittel, Messmittel, gerät*
    note: notes, remark*, comment*, info, poznámk*, pozn, komentář*, uwag*, komentarz*, bemerkung*, anmerkung*,
      kommentar*, hinweis*, notiz*
    drawing: dwg, drw, print, výkres*, rysun*, rys, zeichnung*
    name: names, název, názv*, názov, jméno, meno, nazw*, benennung, bezeichnung
    description: desc, descr, popis, opis, beschreibung
    temperature: temp, tmp, teplot*, temperatur*
    mass: weight, wt, wgt, weights, hmotnos*, váha, masa, waga, ciężar, masse, gewicht*
    price: prices, cost, costs, cena, ceny, cenu, náklad*, koszt*, preis*, kosten
    time: times, timestamp, duration, čas, času, doba, czas*, zeit*, uhrzeit, dauer, godzin*
    date: dated, dates, datum*, dátum*, dne, dnia, termín*

  filler: value, of, the, in, on, at, to, for, per, and, as, v, ve, w, na, pro, pre, dla, do, od, z, ze, při, przy, dle,
    podle, wg, der, des, die, am, im, bei, für, je, pro, von, bis, laut, nach, from, und

  qualifiers: second, first, supplier, customer, final, finální, konečn*, końcow*, new, nov*, now*, neu*

  vague: upper, lower, max, min, plus, minus, type, class, size, factor, number, id, part, lot, name, unit, count, test,
    mean, diameter, length, width, height, thickness, depth, angle, error, material, thread, sample, piece, serial,
    status, result, verdict, gauge, description, limit, deviation

  labels: cavity, gauge, note, drawing, name, description, part, piece, sample,
    serial, lot, test, tested, status, line, linka, linia, linie, station*, stanic*, stanowisk*, spindle, vřeten*, wrzecion*,
    spindel, fixture, přípravek, vorrichtung, pallet*, palet*, mould, mold, forma,
    die, plant, site, werk, závod, zakład, cell, pracovišt*, item*, položk*, pozic*, pozycj*, pos, poz, position*, lp,
    balloon*, bubble, bublin*, balon*, plan, run, trial, step, krok, group, skupin*, grup*, gruppe, subgroup, podskupin*,
    podgrup*, category, kategori*, level, úroveň, poziom, ebene, stufe, source, zdroj, źródło, quelle, finish, coating,
    plating, povrch*, povlak, úprava, powłok*, oberfläche*, beschichtung, po, probe, cycle*, cykl*, zyklus, action, opatření,
    maßnahme

  names: operator, machine, supplier, customer, shift, process, proces, prozess, technolog*

  prepositions: at, after, before, by, with, under, during, při, przy, bei, nach, vor, před, przed, laut, dle, podle, wg

  unrelated: >-
    price, mass, temperature, time, date, quantity, number, id, deviation, %, percent*, pct, procent*, prozent*,
    eur, usd, czk, kč, pln, zł, gbp, chf, currency, měna, waluta, währung, vat, dph, tax, mwst, discount,
    sleva, rabat*, subtotal, budget, margin, reserve, rezerv*, rezerw*, betrag, inertia, setrvačnost*, zotrvačnos*,
    bezwładnoś*, trägheit*, center, centre, středisko,
    stock, inventory, available, reserved, sklad*, skladem, zásob*, magazyn*, zapas, lager, bestand, on hand, reorder,
    order*, ordered, moq, objedn*, objednávk*, zakázk*, zákazk*, zamówieni*, zleceni*, auftrag*, bestell*,
    bestellung, code, sku, ean, gtin, upc, barcode, pn, mpn, index, indeks, key no,
    volume, objem, objętość, volumen, density, hustota, gęstość, dichte, surface area, life, životnost*, żywotność,
    standzeit, takt, wear, offset, korekce, korektion, korekta, korrektur, rpm, otáčky, obroty, drehzahl, feed, posuv,
    posuw, vorschub, speed, humidity, rh, vlhkos*, wilgotnoś*, feuchte, feuchtigkeit, ambient,
    cp, cpk, cpl, cpu, cpm, pp, ppk, cm, cmk, cg, cgk, sigma, stdev, stddev, std, sd, variance, range, spread, rozpětí,
    rozptyl, směrodatná, rozstęp, spannweite, streuung, ppm, ucl, lcl, aql, frequency, freq, četnost*, frekvenc*,
    interval*, częstotliwość, häufigkeit, diff, difference, delta, δ, rozdíl, rozdiel, różnica, differenz,
    utilisation, utilization, využití, wykorzystanie, ausnutzung, auslastung, used,
    resolution, rozlišení, rozlíšenie, rozdzielczość, auflösung, points, hits

  context: >-
    by, netto, brutto, sum, summe, suma, celkem, spolu, razem, job, purchase*, buy, nákup*, zakup*, einkauf*, invoice,
    faktur*, rechnung, delivery, delivered, dodac*,
    dodán*, dodávk*, dostaw*, liefer*, lieferung, lieferschein, shipping, shipment, received, needed, spare*,
    pack*, package*, packaging, box, bag, carton, balen*, opakowani*, verpackung*, vpe, gebinde, bin, shelf, rack, regál*,
    sap, erp, article, artikel, artykuł*, artikl*, catalog*, katalog*, ref, reference*, link, url, web, website, file*,
    path, directory, folder, soubor,
    plik*, datei, image, photo, picture, thumbnail, obrázek, bild, program*, routine, software, project*, projekt*,
    rev, revision*, revize, revízia, rewizj*, version*, verze, verzia, wersj*, issue, change, änderung*, ecn, ncr,
    nonconformance number, certificate, cert, atest, zeugnis, report, protokol*, bericht, document, doc, sheet, page,
    list, strana, arkusz, blatt, zone, zóna, strefa, location, loc, umístění, místo, miesto, lokalizacj*, miejsce, ort,
    row, řádek, wiersz, zeile, seq, sequence, pořad*, porad*, lfd, op, operation, operac*, arbeitsgang,
    day*, week*, wk, cw, kw no, month*, year*, hour*, minute*, den, dny, dní, deň, týden, týždeň, měsíc, mesiac, rok,
    dzień, tydzień, miesiąc, tag, tage, woche*, monat, jahr, created, modified, updated, changed, edited, approved,
    author, autor, owner, designer, drawn, signature, sign, initials, podpis, unterschrift, schválil, zatwierdził,
    měřil, meral, mierzył, kontroloval, sprawdził, department, dept, oddělení, dział, abteilung,
    manufacturer, mfr, mfg, maker, brand, retailer, výrobc*, producent*, hersteller, country, origin, země, kraj, land,
    colour, color, barva, farba, kolor, farbe, rohs, reach,
    assembly, assy, subassembly, parent, sestav*, zostav*, zespół, złożenie, baugruppe, configuration, config,
    tool*, tooling, nástroj*, narzędzi*, werkzeug*, coolant, calibration, calibrated, cal, kalibrac*, kalibrierung,
    stylus, tip, taster, dotek, sonda, method*, metod*, technique, verfahren, critical, criticality,
    designator, priority, kritick*, krytyczn*, kritisch

  tallies: quantity, count, number, piece, part, sum, total, celkem, spolu, razem, gesamt

  no_verdicts: reaction, reakc*, reakčn*, reaktion*, action, opatření, opatreni*, maßnahme*, działani*, if, pokud, jeśli,
    wenn, currency, měna, mena, waluta, währung, price, marking, značení, oznaczeni*, kennzeichnung, markierung

  verdicts:
    good: ok, okay, met, i.O., in Ordnung, pass, passed, good, accept*, acceptable, acc, conform*, compliant, complies,
      in tol, in tolerance, in spec, within, within tolerance, within spec, ✓, ✔, ✅, vyhov*, vyhovující, vyhovujúc*, vyh,
      shodn*, zhodn*, dobr*, v pořádku, v poriadku, v toleranci, v tolerancii, zgodn*, pozytywn*, w tolerancji, w normie,
      spełnia, poprawn*, prawidłow*, gut, bestanden, konform, erfüllt, in Toleranz, green, zelen*, zielon*, grün
    bad: ng, ko, nc, bad, reject*, rej, scrap*, scrapped, rework*, repair, defect*, defective, faulty,
      out, oot, oos, outside,
      oversize*, undersize*, too high, too low, too large, too small, exceed*, hold, on hold, blocked, quarantin*, mrb,
      zmetek, zmetk*, nepodarok, vadn*, špatn*, chybn*, zl*, neshoda, nezhoda, zamítnut*, zamietnut*, oprava,
      mimo, blokován*, pozastaven*, wadliw*, negatywn*, odrzuc*,
      odrzucon*, złom, do poprawy, zablokowan*, Ausschuss, Nacharbeit, schlecht, fehlerhaft,
      abgelehnt, gesperrt, durchgefallen, außerhalb, a.T., red, červen*,
      czerwon*, rot
    outright: fail*, failure, ✗, ✘, ❌, ✖, out tol, out of tol, out of tolerance, out of spec, out of specification,
      out of limits, mimo toleranci, mimo tolerancie, mimo toleranciu, poza tolerancją, außer Toleranz,
      außerhalb der Toleranz
    neutral: "-, n/a, none, ref, reference, basic, info, done, complete*, closed, open, measured, active, final, new,
      in progress, in work, pending, hotovo, změřeno, probíhá, prebieha, rozpracován*, w toku, w trakcie, erledigt,
      gemessen, entfällt, offen, in Arbeit, in Bearbeitung"
    approvals: released, approved, uvolněn*, uvoľnen*, schválen*, zwolnion*, zatwierdzon*, freigegeben, frei, Freigabe,
      Annahme, angenommen
    marks: x, ×, yes, y, true, ano, pravda, tak, prawda, ja, wahr
    negations: not, non, no, n, un, false, ne, není, nepravda, nie, nie je, fałsz, nicht, nein, falsch,
      without, bez, ohne, kein, keine
