# The headers of measuring reports.
include: inspection.yaml

inputs:
  out_of_tolerance:
    unit: mm
    unit_from: unit
    title: By how much the file itself says that the reading is outside its limits

disputed_when: given(out_of_tolerance) and out_of_tolerance != 0

columns:
  verdicts: {good: go}
  words:
    specification: spec, specs, specifications, specified, specifikac*, špecifikác*, specyfikacj*, spezifikation*,
      requirement*, req, required, požadav*, požadovan*, požiadav*, předpis*, předepsan*, predpis*, predpísan*,
      wymagan*, anforderung*, forderung*, vorgabe*
    characteristic: char, charact, characteristics, feature*, feat, znak*, charakteristik*, cech*, charakterystyk*,
      merkmal*
    dimension: dim, dimensions, kóta, kóty
    outside: out, out tol, out of tol, out of tolerance, oot, exceed*, excess, mimo, překročen*, prekročen*, poza,
      przekroczeni*, außer, außerhalb, überschreitung*
    allowed: allowable, permissible, permitted, dovolen*, povolen*, přípustn*, dopuszczaln*, zulässig*, zul
    Größtmaß: Höchstmaß
    Kleinstmaß: Mindestmaß
    uncertainty: unc, uncert, nejistot*, neistot*, niepewnoś*, unsicherheit*

  headers:
    characteristic: characteristic description, test characteristic, measured characteristic, dimension name,
      characteristic number, characteristic id, dimension number, element, name, description, balloon, balloon number,
      bubble number, item, item number, position, pos, poz, pozice, pozycja, ref number, number
    measured: measured size, measured dimension, max measured, min measured, mean measured, remeasured,
      result size
    nominal: nominal dimension, basic size, drawing size, drawing dimension, specification size
    tolerance: plus minus, plus minus tolerance, specification tolerance,
      drawing tolerance, allowed deviation, limit deviation, fit,
      general tolerance, ISO tolerance, ISO code, ISO class, ISO fit, Toleranzfeld, uložení, lícování, pasowanie,
      tolerance range
    lower_tolerance: minus tolerance, minus deviation, minus, lower limit deviation, LTol, L tolerance, LT, EI,
      minus limit, lower allowed deviation
    upper_tolerance: plus tolerance, plus deviation, plus, upper limit deviation, HTol, O tolerance, OT, ES, plus limit,
      upper allowed deviation
    lower_limit: lower specification, lower tolerance limit, lower size, min limit, min size,
      min specification, min allowed, min dimension, Kleinstmaß, LTL, LL, DMR, DTM, DGT
    upper_limit: upper specification, upper tolerance limit, upper size, max limit, max size,
      max specification, max allowed, max dimension, Größtmaß, UTL, UL, HMR, HTM, GGT
    uncertainty: U, U95, MU, U k=2, uncertainty k=2
    unit: measured unit

  loose:
    min: [lower_limit, lower_tolerance, measured]
    max: [upper_limit, upper_tolerance, measured]
    lower: [lower_limit, lower_tolerance]
    upper: [upper_limit, upper_tolerance]
    min tolerance: [lower_limit, lower_tolerance]
    max tolerance: [upper_limit, upper_tolerance]
    from: [lower_limit, lower_tolerance]
    od: [lower_limit, lower_tolerance]
    von: [lower_limit, lower_tolerance]
    to: [upper_limit, upper_tolerance]
    do: [upper_limit, upper_tolerance]
    bis: [upper_limit, upper_tolerance]
    UTol: [lower_tolerance, upper_tolerance]
    U tolerance: [lower_tolerance, upper_tolerance]
    UT: [lower_tolerance, upper_tolerance]
    value: [measured, nominal]
    result: [measured, result]
    test result: [measured, result]
    measured result: [measured, result]
    sample: [id, measured]
    piece: [id, measured]
    outside: [out_of_tolerance, result]
    outside tolerance: [out_of_tolerance, result]
    dimension: [characteristic, nominal]
    dimension specification: [nominal, tolerance, characteristic]
    specification: [tolerance, nominal]
    drawing specification: [tolerance, nominal]
    specification limit: [tolerance]
    tolerance limit: [tolerance]
    limit: [tolerance]
    size: [nominal, characteristic]

  unrelated: count, force, warning, control limit, action limit, Eingriffsgrenze, Warngrenze, regulační
  sheets_with: [measured, deviation, deviation_x, deviation_y, lowest_point, highest_point, result]
  readings: [measured]
  piece_readings: [deviation]
  exact_only: [deviation, reading_bound]
  cells:
    tolerance: plus minus
  needs:
    measured: [deviation, deviation_x, deviation_y]
    lower_limit: [lower_tolerance, tolerance]
    lower_tolerance: [lower_limit, tolerance]
    upper_limit: [upper_tolerance, tolerance]
    upper_tolerance: [upper_limit, tolerance]
  zone:
    reading: measured
    nominal: nominal
    tolerance: tolerance
    lower_limit: lower_limit
    upper_limit: upper_limit
    lower_deviation: lower_tolerance
    upper_deviation: upper_tolerance
    excess: out_of_tolerance
    deviation: deviation
    bound: reading_bound
