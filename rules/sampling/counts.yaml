# What `normcheck lot` reads when it is given no --rules.
id: counts
title: Counts of inspected and nonconforming parts
version: 1
subject: characteristic
inputs:
  inspected:
    type: integer
    counts_pieces: true
    min: 0
    title: How many parts were inspected
    aliases: [parts inspected, inspected qty, qty inspected, quantity inspected, checked, tested, zkontrolováno,
              kontrolováno, počet kontrolovaných, skontrolované, skontrolowano, sprawdzono, liczba sprawdzonych,
              geprüft, Prüfmenge, geprüfte Teile]
    fallbacks: [sample size, sample qty, rozsah výběru, rozsah výberu, liczność próbki, Stichprobenumfang, Stichprobe,
                sample, n]
  nonconforming:
    type: integer
    counts_pieces: true
    min: 0
    title: How many of them do not conform
    aliases: [nonconforming parts, nonconforming qty, defective, defectives, neshodné, neshodných, počet neshodných,
              vadné, nezhodné, nezhodných, niezgodne, liczba niezgodnych, wadliwe, fehlerhaft, fehlerhafte Teile]
    fallbacks: [NOK, niO, NG, failed, rejects, rejected, bad, defects, zmetky, braki, Ausschuss, Fehler]
  # These only have to agree with the two above.
  conforming:
    type: integer
    counts_pieces: true
    title: How many of them conform
    fallbacks: [OK, iO, good, passed, shodné, zhodné, dobré, zgodne, dobre, gut, Gutteile, accepted, qty accepted,
                accepted qty, qty OK, OK qty]
  scrap:
    type: integer
    counts_pieces: true
    title: How many were scrapped
    fallbacks: [scrapped, šrot, złom, Schrott]
  rework:
    type: integer
    counts_pieces: true
    title: How many need rework
    fallbacks: [reworked, k opravě, na opravu, do poprawy, Nacharbeit, rework qty, qty rework, repair, oprava, opravy,
                poprawa, Nacharbeit Stk]
  critical:
    type: integer
    counts_pieces: true
    title: How many have a critical fault
    fallbacks: [critical defects, kritické, krytyczne, kritisch, kritische Fehler]
  major:
    type: integer
    counts_pieces: true
    title: How many have a major fault
    fallbacks: [major defects, hlavní, hlavné, istotne, Hauptfehler]
  minor:
    type: integer
    counts_pieces: true
    title: How many have a minor fault
    fallbacks: [minor defects, vedlejší, vedľajšie, drugorzędne, Nebenfehler]
  # These take the columns that could have given nonconforming, but lost to a better one. See `further_columns`.
  fault_count: {type: integer, counts_pieces: true, title: How many faults were found}
  further_1: {type: integer, counts_pieces: true, title: A second count of nonconforming parts}
  further_2: {type: integer, counts_pieces: true, title: A third count of nonconforming parts}
  further_3: {type: integer, counts_pieces: true, title: A fourth count of nonconforming parts}
  characteristic:
    type: text
    keep_case: true
    title: What was inspected, where a lot has a row for each characteristic
    aliases: [feature, znak, charakteristika, cecha, Merkmal, Prüfmerkmal]
further_columns:
  of: nonconforming
  inputs: [further_1, further_2, further_3]
  by_word:
    fault_count: [defects, Fehler]
    scrap: [zmetky, braki, Ausschuss]
  unless: ["%", percent, ppm, rate, ratio, max, allowed, limit, cost, code, podíl, kód, udział, kod, Anteil, Quote,
           Prozent, zulässig, zulässige, Kosten]
constraints:
  - inputs: [nonconforming]
    check: conforming + nonconforming >= inspected
    message: "and the {conforming} that conform are fewer than the {inspected} inspected"
  - {inputs: [nonconforming], check: scrap <= nonconforming, message: "is less than the {scrap} under scrap"}
  - {inputs: [nonconforming], check: rework <= nonconforming, message: "is less than the {rework} under rework"}
  - {inputs: [nonconforming], check: critical <= nonconforming, message: "is less than the {critical} under critical"}
  - {inputs: [nonconforming], check: major <= nonconforming, message: "is less than the {major} under major"}
  - {inputs: [nonconforming], check: minor <= nonconforming, message: "is less than the {minor} under minor"}
  - inputs: [nonconforming]
    check: scrap + rework <= nonconforming
    message: "is less than the {scrap} under scrap and the {rework} under rework together"
  - {inputs: [nonconforming], check: fault_count == 0 or nonconforming > 0, message: "leaves out {fault_count} faults"}
  - {inputs: [nonconforming], check: further_1 <= nonconforming, message: "is less than another column's {further_1}"}
  - {inputs: [nonconforming], check: further_2 <= nonconforming, message: "is less than another column's {further_2}"}
  - {inputs: [nonconforming], check: further_3 <= nonconforming, message: "is less than another column's {further_3}"}
rules:
  - id: counts.possible
    title: No more parts are nonconforming than were inspected
    check: nonconforming <= inspected
    what: the count of nonconforming parts
    source: arithmetic
    basis: convention
    hint: Correct the counts.
examples:
  - {given: {inspected: 13, nonconforming: 13}, expect: {counts.possible: pass}}
  - {given: {inspected: 13, nonconforming: 14}, expect: {counts.possible: fail}}
