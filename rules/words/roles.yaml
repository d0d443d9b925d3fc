# The input that plays each role, in a rule set that has an input of that name and gives the role to no other.
columns:
  roles:
    reading: measured
    name: characteristic
    designation: thread
    verdict: result

    nominal: nominal
    tolerance: tolerance
    lower_deviation: lower_tolerance
    upper_deviation: upper_tolerance
    lower_limit: lower_limit
    upper_limit: upper_limit
    unit: unit
    uncertainty: uncertainty
    lowest_point: lowest_point
    highest_point: highest_point

    part: part
    supplier: supplier
    lot_size: lot_size
    date: date
    qty: qty
    cavity: cavity
    measuring_point: measuring_point

    id_is_counted: id_is_counted
    lower_is_natural: lower_is_natural
    upper_is_natural: upper_is_natural
    control: control
    modifier: modifier
    bonus: bonus
    feature_side: feature_side
    feature_size: feature_size
    size_lower_limit: size_lower_limit
    size_upper_limit: size_upper_limit

    sharing: count
  undivided: [preload, tightening_torque]
  piece_readings: [over_wires, pitch_diameter, major_diameter, minor_diameter, go, no_go]
  samples:
    over_wires: [wire]
    pitch_diameter: []
