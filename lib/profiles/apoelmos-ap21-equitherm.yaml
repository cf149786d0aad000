format: 1
description: APOELMOS AP21 weather-compensating (equitherm) controller
include: [_apoelmos, _apoelmos-ap21-status, _apoelmos-ap21-clock]
checks:
  # Where the status table ends, and where the settings do.
  - {table: input, address: 0x113, expect: present}
  - {table: input, address: 0x114, expect: absent}
  - {table: holding, address: 0x71, expect: present}
  - {table: holding, address: 0x72, expect: absent}
defaults: {class: setting, order: auto}
points:
  - {name: setback, class: live, table: input, address: 0x113, encoding: int16, unit: °C, description: Setback in force}
  - {name: setpoint_low, address: 0x00, encoding: float32, range: [-999, 9999], mnemonic: COMP SP_LO, description: Lowest setpoint allowed}
  - {name: setpoint_high, address: 0x02, encoding: float32, range: [-999, 9999], mnemonic: COMP SP_HI, description: Highest setpoint allowed}
  - {name: alarm1_limit, address: 0x04, encoding: float32, range: [-999, 9999], mnemonic: ALARM 1 SP, description: Alarm limit}
  - {name: alarm1_hysteresis, address: 0x06, encoding: float32, range: [-999, 9999], mnemonic: ALARM 1 HYST, description: Hysteresis of the alarm}
  - {name: alarm1_relay, address: 0x08, encoding: uint8, byte: first, codes: switch, mnemonic: ALARM 1 RELE, description: The relay past the limit}
  - {name: alarm1_mode, address: 0x08, encoding: uint8, byte: second, codes: reference, mnemonic: ALARM 1 MODE, description: Whether the limit follows the setpoint}
  - {name: alarm1_source, address: 0x09, encoding: uint8, byte: first, codes: {0: measured1, 1: measured2}, mnemonic: ALARM 1 IN, description: Value that the alarm watches}
  - {name: alarm1_latch, address: 0x09, encoding: uint8, byte: second, codes: switch, mnemonic: ALARM 1 TRAL, description: The alarm stays on until cleared}
  - {part: _apoelmos-ap21-control, address: 0}
  - {name: "sensor{n}", address: 0x25, count: 2, stride: 8, encoding: uint8, byte: first, mnemonic: "SENS {n} TYP", description: Sensor or signal; codes vary by board}
  - {name: input2_compensation, address: 0x2E, encoding: uint8, byte: first, codes: compensation, mnemonic: SENS 2 KOMP, description: Cold junction compensation}
  - {name: reserved_34, address: 0x34, writable: false, description: Reserved}
  - {name: bargraph1_source, address: 0x3C, encoding: uint8, byte: first, codes: {0: measured1, 1: measured2, 2: output1, 3: setpoint}, mnemonic: BARG IN, description: Value on the bar}
  - {name: input_filter, address: 0x44, range: [0, 32], mnemonic: OST_ FILT, description: Filter of the measurement}
  - {name: frost_protection, address: 0x46, encoding: uint8, byte: first, codes: switch, mnemonic: OST_ A.ICE, description: Frost protection}
  - {name: house, address: 0x46, encoding: uint8, byte: second, range: [0, 1], mnemonic: OST_ HOUS, description: Not explained in the manual}
  # The manual prints 0x47 twice for Monday; the second is 0x48.
  - {address: 0x47, each: [monday, tuesday, wednesday, thursday, friday, saturday, sunday], index: d, stride: 6, group: "{d}", points: [
      {name: "{d}_setback{n}", address: 0, count: 4, encoding: int8, byte: first, unit: °C, range: [-40, 40], mnemonic: "SP{n}", drives: setpoint, description: Shift of the setpoint},
      {name: "{d}_setback{n}_time", address: 2, count: 4, unit: min, range: [0, 1439], mnemonic: "TI {n}", description: Time of day of that shift}]}
  - {name: heating_curve, address: 0x71, range: [0, 15], mnemonic: LINE, description: Heating curve}
