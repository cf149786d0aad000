format: 1
description: APOELMOS AP01, AP02 and AP11 panel meters
include: _apoelmos
checks:
  # Where the status table ends, and where the settings do.
  - {table: input, address: 0x118, count: 2, expect: present}
  - {table: input, address: 0x11A, expect: absent}
  - {table: holding, address: 0x78, expect: present}
  - {table: holding, address: 0x79, expect: absent}
defaults: {class: setting, order: auto}
points:
  - {class: live, table: input, points: [
      {name: "measured{n}", address: 0x100, count: 4, encoding: float32, range: [-9999, 99999], outside: check the sensor and WordOrder, description: Measured value},
      {name: "active_setpoint{n}", address: 0x108, count: 4, encoding: float32, range: [-9999, 99999], mnemonic: "SP {n}", description: Setpoint in force},
      {name: output1, address: 0x110, encoding: float32, unit: "%", type: percent, range: [0, 100], outside: check the sensor and WordOrder, derived_from: measured1, mnemonic: PID, description: Control output},
      {name: ambient, address: 0x112, encoding: float32, unit: °C, type: temperature, range: [-50, 100], outside: check the sensor and WordOrder, mnemonic: TS, description: Temperature of the terminals},
      {name: "relay{n}", address: 0x114, count: 4, byte: first, bit: 0, derived_from: [measured1, measured2, measured3, measured4], description: The relay is on},
      {name: "bargraph{n}", address: 0x115, count: 4, encoding: uint8, byte: first, unit: "%", type: percent, range: [0, 100], derived_from: "measured{n}", description: Length of the bar},
      {name: bargraph_virtual, address: 0x117, encoding: uint8, byte: first, unit: "%", type: percent, range: [0, 100], derived_from: measured_virtual, description: Length of the virtual input's bar},
      {name: measured_virtual, address: 0x118, encoding: float32, range: [-9999, 99999], outside: check the sensor and WordOrder,
       derived_from: [measured1, measured2, measured3, measured4], description: Result of the maths function}]}
  - {name: setpoint1, address: 0x00, encoding: float32, range: [-9999, 99999], mnemonic: COMP SP, description: Setpoint that relative limits follow}
  - {name: "alarm{n}_limit", address: 0x02, count: 4, encoding: float32, range: [-9999, 99999], mnemonic: "ALARM ALSP {n}", description: Alarm limit}
  - {name: "alarm{n}_hysteresis", address: 0x0A, count: 4, encoding: float32, range: [0, 1000], mnemonic: "ALARM HYST {n}", description: Hysteresis of the alarm}
  - {name: "alarm{n}_relay", address: 0x12, count: 4, encoding: uint8, byte: first, codes: switch, mnemonic: "ALARM RELE {n}", description: The relay past the limit}
  - {name: "alarm{n}_mode", address: 0x14, count: 4, encoding: uint8, byte: first, codes: reference, mnemonic: "ALARM MODE {n}", description: Whether the limit follows the setpoint}
  - {name: "alarm{n}_source", address: 0x16, count: 4, encoding: uint8, byte: first, mnemonic: "ALARM IN {n}", description: Value that the alarm watches; codes vary by type}
  - {name: "alarm{n}_latch", address: 0x18, count: 4, encoding: uint8, byte: first, codes: switch, mnemonic: "ALARM TRAL {n}", description: The alarm stays on until cleared}
  - {name: "input{n}_low", address: 0x1A, count: 4, encoding: float32, range: [-9999, 99999], mnemonic: "SENS STRS {n}", description: Value at the bottom of the signal}
  - {name: "input{n}_high", address: 0x22, count: 4, encoding: float32, range: [-9999, 99999], mnemonic: "SENS ENDS {n}", description: Value at the top of the signal}
  - {name: "input{n}_offset", address: 0x2A, count: 4, encoding: float32, range: [-9999, 99999], mnemonic: "SENS OFFS {n}", description: Correction added to the measurement}
  - {name: "sensor{n}", address: 0x32, count: 4, encoding: uint8, byte: first, mnemonic: "SENS TYP {n}", description: Sensor or signal; codes vary by type}
  - {name: "decimals{n}", address: 0x34, count: 4, encoding: uint8, byte: first, range: [0, 3], mnemonic: "SENS DP {n}", description: Decimals shown}
  - {name: "input{n}_compensation", address: 0x36, count: 4, encoding: uint8, byte: first, codes: compensation, mnemonic: "SENS KOMP {n}", description: Cold junction compensation}
  - {name: analog_low, address: 0x38, encoding: float32, range: [-9999, 99999], mnemonic: DACO STR, description: Value at the bottom of the analogue output}
  - {name: analog_high, address: 0x3A, encoding: float32, range: [-9999, 99999], mnemonic: DACO END, description: Value at the top of the analogue output}
  - {name: analog_source, address: 0x3C, encoding: uint8, byte: first, mnemonic: DACO IN, description: Value on the analogue output; codes vary by type}
  - {name: analog_signal, address: 0x3C, encoding: uint8, byte: second, codes: current, mnemonic: DACO OUT, description: Signal of the analogue output}
  - {name: reserved_3d, address: 0x3D, writable: false, description: Reserved}
  - {name: input_filter, address: 0x3E, range: [0, 32], mnemonic: OSTAT FILTR, description: Filter of the measurement}
  # The manual's top, 99999, does not fit a word.
  - {name: password, class: secret, address: 0x3F, encoding: int16, range: [-9999, 32767], mnemonic: OSTAT HESLO, description: Password}
  - {name: menu_level, address: 0x40, encoding: uint8, byte: first, range: [0, 3], mnemonic: OSTAT LEVEL, description: User menu}
  - {name: math_function, address: 0x40, encoding: uint8, byte: second, mnemonic: OSTAT MATFU, description: Function of the virtual input; varies by type,
     codes: {0: none, 1: difference/average, 2: sum, 3: difference, 4: product, 5: quotient}}
  - {part: _apoelmos-fault, address: 0x41}
  - {name: "bargraph{n}_low", address: 0x44, count: 4, encoding: float32, range: [-9999, 99999], mnemonic: "BARGRAF STR {n}", description: Value of an empty bar}
  - {name: "bargraph{n}_high", address: 0x4C, count: 4, encoding: float32, range: [-9999, 99999], mnemonic: "BARGRAF END {n}", description: Value of a full bar}
  - {name: "display{n}_low", address: 0x54, count: 4, encoding: float32, range: [-9999, 99999], mnemonic: "DISPL LO {n}", description: Lower change of colour}
  - {name: "display{n}_high", address: 0x5C, count: 4, encoding: float32, range: [-9999, 99999], mnemonic: "DISPL HI {n}", description: Upper change of colour}
  - {address: 0x64, count: 3, from: 0, stride: 2, index: s, points: [
      {name: "display{n}_color{s}", address: 0, count: 4, encoding: uint8, byte: first, codes: color, mnemonic: "DIS-{n} SEC {s}", description: Colour of a sector}]}
  - {name: "display{n}_mode", address: 0x6A, count: 4, encoding: uint8, byte: first, codes: reference, mnemonic: "DIS-{n} MODE", description: Whether the sectors follow the setpoint}
  - {name: display_brightness, address: 0x6C, encoding: uint8, byte: first, codes: brightness, mnemonic: DISPL LIGHT, description: Brightness}
  - {name: display_source, address: 0x6C, encoding: uint8, byte: second, mnemonic: DISPL RESET, description: Value shown at power-up; codes vary by type}
  - {name: bargraph_virtual_low, address: 0x6D, encoding: float32, range: [-9999, 99999], mnemonic: BARGRAF STR, description: Value of an empty bar}
  - {name: bargraph_virtual_high, address: 0x6F, encoding: float32, range: [-9999, 99999], mnemonic: BARGRAF END, description: Value of a full bar}
  - {name: display_virtual_low, address: 0x71, encoding: float32, range: [-9999, 99999], mnemonic: DISPL LO, description: Lower change of colour}
  - {name: display_virtual_high, address: 0x73, encoding: float32, range: [-9999, 99999], mnemonic: DISPL HI, description: Upper change of colour}
  - {name: "display_virtual_color{n}", address: 0x75, count: 3, from: 0, encoding: uint8, byte: first, codes: color, mnemonic: "DIS-5 SEC {n}", description: Colour of a sector}
  - {name: display_virtual_mode, address: 0x76, encoding: uint8, byte: second, codes: reference, mnemonic: DIS-5 MODE, description: Whether the sectors follow the setpoint}
  - {name: decimals_virtual, address: 0x77, encoding: uint8, byte: first, range: [0, 3], mnemonic: OSTAT DP, description: Decimals shown}
  - {name: math_inputs_a, address: 0x78, encoding: uint8, byte: first, range: [0, 15], mnemonic: OSTAT IN-AA, description: "Inputs in operand A, one bit each"}
  - {name: math_inputs_b, address: 0x78, encoding: uint8, byte: second, range: [0, 15], mnemonic: OSTAT IN-BB, description: "Inputs in operand B, one bit each"}
