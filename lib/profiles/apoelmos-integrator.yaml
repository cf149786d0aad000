format: 1
description: APOELMOS AP11 integrator
include: _apoelmos
checks:
  # Where the status table ends, and where the settings do.
  - {table: input, address: 0x104, expect: present}
  - {table: input, address: 0x105, expect: absent}
  - {table: holding, address: 0x40, expect: present}
  - {table: holding, address: 0x41, expect: absent}
commands:
  - {name: clear_sum, request: [0x40], description: Set the sum to zero}
codes:
  actions: {0: none, 1: clear-sum1, 2: add-sum1, 3: subtract-sum1}
defaults: {class: setting, order: auto}
points:
  - {class: live, table: input, points: [
      {name: measured1, address: 0x100, encoding: float32, range: [-9999, 99999], outside: check the sensor and WordOrder, description: Measured value},
      {name: sum1, address: 0x102, encoding: float32, range: [-9999, 99999], outside: check the sensor and WordOrder, derived_from: measured1, mnemonic: SUMA 1, description: Sum},
      {name: "relay{n}", address: 0x104, count: 4, byte: first, bit: 0, derived_from: [measured1, sum1], description: The relay is on},
      {name: bargraph1, address: 0x104, encoding: uint8, byte: second, unit: "%", type: percent, range: [0, 100], derived_from: [measured1, sum1], description: Length of the bar}]}
  - {name: sum_time_base, address: 0x00, encoding: uint8, byte: second, codes: {0: minute, 1: hour}, mnemonic: CONF INT, description: The measurement is an amount per this time}
  - {name: sum_cleared_by, address: 0x01, encoding: uint8, byte: first, codes: {0: input, 1: keypad}, mnemonic: CONF CLRSUM, description: What clears the sum}
  - {address: 0x02, count: 4, stride: 8, points: [
      {name: "alarm{n}_limit", address: 0, encoding: float32, range: [-9999, 99999], mnemonic: "ALARM {n} SP", description: Alarm limit},
      {name: "alarm{n}_hysteresis", address: 2, encoding: float32, range: [-9999, 1000], mnemonic: "ALARM {n} HYST", description: Hysteresis of the alarm},
      {name: "alarm{n}_relay", address: 4, encoding: uint8, byte: first, codes: switch, mnemonic: "ALARM {n} RELE", description: The relay past the limit},
      {name: "alarm{n}_source", address: 4, encoding: uint8, byte: second, codes: {0: measured1, 1: sum1}, mnemonic: "ALARM {n} IN", description: Value that the alarm watches},
      {name: "alarm{n}_latch", address: 5, encoding: uint8, byte: first, codes: latch, mnemonic: "ALARM {n} TRAL", description: "The alarm stays on until cleared, or for a time"},
      {name: "alarm{n}_action", address: 5, encoding: uint8, byte: second, codes: actions, mnemonic: "ALARM {n} ACT", description: What the alarm sets off},
      {name: "alarm{n}_pulse", address: 6, encoding: float32, unit: s, range: [0.5, 600], mnemonic: "ALARM {n} TIME", description: Length of a timed alarm}]}
  - {name: sensor1, address: 0x22, encoding: uint8, byte: first, codes: {0: 0-20ma, 1: 4-20ma, 2: 0-10v, 3: 2-10v}, mnemonic: SENS TYP, description: Signal on the input}
  - {name: decimals1, address: 0x22, encoding: uint8, byte: second, range: [0, 3], mnemonic: SENS DP, description: Decimals shown}
  - {name: input1_low, address: 0x23, encoding: float32, range: [-9999, 99999], mnemonic: SENS STRS, description: Value at the bottom of the signal}
  - {name: input1_high, address: 0x25, encoding: float32, range: [-9999, 99999], mnemonic: SENS ENDS, description: Value at the top of the signal}
  - {name: input1_offset, address: 0x27, encoding: float32, range: [-9999, 99999], mnemonic: SENS OFFS, description: Correction added to the measurement}
  - {name: analog_low, address: 0x29, encoding: float32, range: [-9999, 99999], mnemonic: DACO STR, description: Value at the bottom of the analogue output}
  - {name: analog_high, address: 0x2B, encoding: float32, range: [-9999, 99999], mnemonic: DACO END, description: Value at the top of the analogue output}
  # The other maps have these two the other way round.
  - {name: analog_signal, address: 0x2D, encoding: uint8, byte: first, codes: current, mnemonic: DACO OUT, description: Signal of the analogue output}
  - {name: analog_source, address: 0x2D, encoding: uint8, byte: second, mnemonic: DACO IN, description: Value on the analogue output,
     codes: {0: measured1, 1: measured1-input-range, 2: sum1, 3: alarm1, 4: alarm2, 5: alarm3}}
  - {part: _apoelmos-fault, address: 0x2E}
  - {name: input_filter, address: 0x31, range: [0, 32], mnemonic: OSTAT FILTR, description: Filter of the measurement}
  - {name: password, class: secret, address: 0x32, encoding: int16, range: [-9999, 10000], mnemonic: OSTAT HESLO, description: Password}
  - {name: menu_level, address: 0x33, encoding: uint8, byte: first, codes: menu, mnemonic: OSTAT LEVEL, description: User menu}
  - {name: bargraph1_low, address: 0x34, encoding: float32, range: [-9999, 99999], mnemonic: BARGRAF STR, description: Value of an empty bar}
  - {name: bargraph1_high, address: 0x36, encoding: float32, range: [-9999, 99999], mnemonic: BARGRAF END, description: Value of a full bar}
  - {name: bargraph1_source, address: 0x38, encoding: uint8, byte: first, mnemonic: BARGF IN, description: Value on the bar,
     codes: {0: measured1, 1: measured1-input-range, 2: sum1, 3: alarm1, 4: alarm2, 5: alarm3, 6: alarm4}}
  # The manual lists no 0x39, so no read may cross it.
  - {name: display1_low, address: 0x3A, encoding: float32, range: [-9999, 99999], mnemonic: DISPL S-LO, description: Lower change of colour}
  - {name: display1_high, address: 0x3C, encoding: float32, range: [-9999, 99999], mnemonic: DISPL S-HI, description: Upper change of colour}
  - {name: "display1_color{n}", address: 0x3E, count: 3, from: 0, encoding: uint8, byte: first, codes: color, mnemonic: "DISPL SEC {n}", description: Colour of a sector}
  - {name: display_brightness, address: 0x40, encoding: uint8, byte: first, codes: brightness, mnemonic: DISPL LIGHT, description: Brightness}
  - {name: display_source, address: 0x40, encoding: uint8, byte: second, codes: {0: in-1, 1: in-2}, mnemonic: DISPL RESET, description: Value shown at power-up}
