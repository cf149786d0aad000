# What the standard and the programme AP21 have in common.
format: 1
include: [_apoelmos, _apoelmos-ap21-status]
defaults: {class: setting, order: auto}
points:
  - {name: setpoint1, address: 0x00, encoding: float32, range: [-999, 9999], mnemonic: COMP SP, drives: setpoint, description: Constant setpoint}
  - {address: 0x02, count: 2, stride: 6, points: [
      {name: "alarm{n}_limit", address: 0, encoding: float32, range: [-999, 9999], mnemonic: "ALARM {n} SP", description: Alarm limit},
      {name: "alarm{n}_hysteresis", address: 2, encoding: float32, range: [-999, 9999], mnemonic: "ALARM {n} HYST", description: Hysteresis of the alarm},
      {name: "alarm{n}_relay", address: 4, encoding: uint8, byte: first, codes: switch, mnemonic: "ALARM {n} RELE", description: The relay past the limit},
      {name: "alarm{n}_mode", address: 4, encoding: uint8, byte: second, codes: reference, mnemonic: "ALARM {n} MODE", description: Whether the limit follows the setpoint},
      {name: "alarm{n}_source", address: 5, encoding: uint8, byte: first, codes: {0: measured1, 1: measured2, 2: difference, 3: sum},
       mnemonic: "ALARM {n} IN", description: Value that the alarm watches},
      {name: "alarm{n}_latch", address: 5, encoding: uint8, byte: second, codes: switch, mnemonic: "ALARM {n} TRAL", description: The alarm stays on until cleared}]}
  - {part: _apoelmos-ap21-control, address: 4}
  - {name: sensor1, address: 0x29, encoding: uint8, byte: first, range: [0, 15], mnemonic: SENS 1 TYP, description: Sensor or signal; codes vary by board}
  - {name: sensor2, address: 0x31, encoding: uint8, byte: first, range: [0, 11], mnemonic: SENS 2 TYP, description: Sensor or signal; codes vary by board}
  - {name: input2_function, address: 0x32, encoding: uint8, byte: second, codes: {0: setpoint, 1: measurement, 2: feedback}, mnemonic: SENS 2 SETS, description: What input 2 is for}
  - {name: reserved_38, address: 0x38, writable: false, description: Reserved}
  - {name: bargraph1_source, address: 0x40, encoding: uint8, byte: first, codes: {0: measured1, 1: measured2, 2: output1}, mnemonic: BARG IN, description: Value on the bar}
  - {name: input_filter, address: 0x48, range: [0, 16], mnemonic: OST_ FILT, description: Filter of the measurement}
  - {name: menu_level, address: 0x4A, encoding: uint8, byte: first, mnemonic: OST_ LEVL, description: User menu}
  - {name: setpoint_shortcut, address: 0x4A, byte: second, bit: 2, codes: switch, mnemonic: OST_ CONF SPEN, description: The main screen can change the setpoint}
  - {name: servo_fast_manual, address: 0x4A, byte: second, bit: 3, codes: switch, mnemonic: OST_ CONF MSPD, description: Manual control of the servo may speed up}
