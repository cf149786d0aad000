format: 1
description: APOELMOS AP11 counter
include: _apoelmos
checks:
  # Where the status table ends, and where the settings do.
  - {table: input, address: 0x108, expect: present}
  - {table: input, address: 0x109, expect: absent}
  - {table: holding, address: 0x47, count: 2, expect: present} # 0x49 is an AP21's password
  - {table: holding, address: 0x4A, expect: absent}
commands:
  - {name: clear_count, request: [0x39], description: Set the count to zero}
  - {name: clear_sum, request: [0x40], description: Set the sum to zero}
codes:
  values: {0: measured1, 1: measured2, 2: sum1, 3: sum2}
  sources: {0: measured1, 1: measured2, 2: sum1, 3: sum2, 4: alarm1, 5: alarm2, 6: alarm3, 7: alarm4}
  actions: {0: none, 1: clear-sum1, 2: add-sum1, 3: subtract-sum1, 4: clear-sum2, 5: add-sum2, 6: subtract-sum2, 7: clear-count}
defaults: {class: setting, order: auto}
points:
  - {class: live, table: input, points: [
      {name: measured1, address: 0x100, encoding: float32, range: [-9999, 99999], outside: check the sensor and WordOrder, description: Value of the current input},
      {name: measured2, address: 0x102, encoding: float32, range: [-9999, 99999], outside: check the sensor and WordOrder, description: Count or frequency of the pulse input},
      {name: "sum{n}", address: 0x104, count: 2, encoding: float32, range: [-9999, 99999], outside: check the sensor and WordOrder, mnemonic: "SUMA {n}", description: Sum},
      {name: "relay{n}", address: 0x108, count: 4, byte: first, bit: 0, derived_from: [measured1, measured2, sum1, sum2], description: The relay is on},
      {name: bargraph1, address: 0x108, encoding: uint8, byte: second, unit: "%", type: percent, range: [0, 100], derived_from: [measured1, measured2, sum1, sum2], description: Length of the bar}]}
  - {name: pulse_function, address: 0x00, encoding: uint8, byte: first, codes: {0: counter, 1: frequency}, mnemonic: CONF FUNC, description: What the pulse input measures}
  - {name: pulse_level, address: 0x00, encoding: uint8, byte: second, codes: {0: low, 1: high}, mnemonic: CONF TRIG, description: Level of the input comparator}
  - {name: pulse_signal, address: 0x01, encoding: uint8, byte: first, codes: {0: npn, 1: pnp}, mnemonic: CONF INPUT, description: Kind of pulse source}
  - {name: pulse_scaling, address: 0x01, encoding: uint8, byte: second, codes: {0: multiply, 1: divide}, mnemonic: CONF FACT, description: How the scale is applied}
  - {name: decimals2, address: 0x02, encoding: uint8, byte: first, range: [0, 3], mnemonic: CONF DP, description: Decimals shown for the pulse input}
  - {name: pulse_edge, address: 0x02, encoding: uint8, byte: second, codes: {0: falling, 1: rising}, mnemonic: CONF EDGE, description: Edge that counts}
  - {name: pulse_scale, address: 0x03, encoding: float32, range: [-9999, 99999], mnemonic: CONF SCALE, description: Scale of the pulse input}
  - {name: pulse_offset, address: 0x05, encoding: float32, range: [-9999, 99999], mnemonic: CONF OFFS, description: Offset of the pulse input}
  - {name: pulse_filter, address: 0x07, range: [0, 10000], mnemonic: CONF FILT, description: Filter of the pulse input}
  - {address: 0x08, count: 4, stride: 8, points: [
      {name: "alarm{n}_limit", address: 0, encoding: float32, range: [-9999, 99999], mnemonic: "ALARM {n} SP", description: Alarm limit},
      {name: "alarm{n}_hysteresis", address: 2, encoding: float32, range: [0, 1000], mnemonic: "ALARM {n} HYST", description: Hysteresis of the alarm},
      {name: "alarm{n}_relay", address: 4, encoding: uint8, byte: first, codes: switch, mnemonic: "ALARM {n} RELE", description: The relay past the limit},
      {name: "alarm{n}_source", address: 4, encoding: uint8, byte: second, codes: values, mnemonic: "ALARM {n} IN", description: Value that the alarm watches},
      {name: "alarm{n}_latch", address: 5, encoding: uint8, byte: first, codes: latch, mnemonic: "ALARM {n} TRAL", description: "The alarm stays on until cleared, or for a time"},
      {name: "alarm{n}_action", address: 5, encoding: uint8, byte: second, codes: actions, mnemonic: "ALARM {n} ACT", description: What the alarm sets off},
      {name: "alarm{n}_pulse", address: 6, encoding: float32, unit: s, range: [0.5, 600], mnemonic: "ALARM {n} TIME", description: Length of a timed alarm}]}
  - {name: analog_low, address: 0x28, encoding: float32, range: [-9999, 99999], mnemonic: DACO STR, description: Value at the bottom of the analogue output}
  - {name: analog_high, address: 0x2A, encoding: float32, range: [-9999, 99999], mnemonic: DACO END, description: Value at the top of the analogue output}
  - {name: analog_source, address: 0x2C, encoding: uint8, byte: first, codes: sources, mnemonic: DACO IN, description: Value on the analogue output}
  - {name: analog_signal, address: 0x2C, encoding: uint8, byte: second, codes: current, mnemonic: DACO OUT, description: Signal of the analogue output}
  - {name: reserved_2d, address: 0x2D, writable: false, description: Reserved}
  - {name: input_filter, address: 0x2E, range: [0, 32], mnemonic: OSTAT FILTR, description: Filter of the measurement}
  - {name: password, class: secret, address: 0x2F, encoding: int16, range: [-9999, 10000], mnemonic: OSTAT HESLO, description: Password}
  - {name: menu_level, address: 0x30, encoding: uint8, byte: first, codes: menu, mnemonic: OSTAT LEVEL, description: User menu}
  - {name: reserved_31, address: 0x31, writable: false, description: Reserved}
  - {name: bargraph1_low, address: 0x32, encoding: float32, range: [-9999, 99999], mnemonic: BARGRAF STR, description: Value of an empty bar}
  - {name: bargraph1_high, address: 0x34, encoding: float32, range: [-9999, 99999], mnemonic: BARGRAF END, description: Value of a full bar}
  - {name: bargraph1_source, address: 0x36, encoding: uint8, byte: first, codes: sources, mnemonic: BARGF IN, description: Value on the bar}
  - {name: "display{n}_low", address: 0x37, count: 2, encoding: float32, range: [-9999, 99999], mnemonic: "DISP{n} S-LO", description: Lower change of colour}
  - {name: "display{n}_high", address: 0x3B, count: 2, encoding: float32, range: [-9999, 99999], mnemonic: "DISP{n} S-HI", description: Upper change of colour}
  - {name: "display1_color{n}", address: 0x3F, count: 3, from: 0, encoding: uint8, byte: first, codes: color, mnemonic: "DIS-1 SEC {n}", description: Colour of a sector}
  - {name: display2_color0, address: 0x40, encoding: uint8, byte: second, codes: color, mnemonic: DIS-2 SEC 0, description: Colour of a sector}
  - {name: "display2_color{n}", address: 0x41, count: 2, encoding: uint8, byte: first, codes: color, mnemonic: "DIS-2 SEC {n}", description: Colour of a sector}
  - {name: display_brightness, address: 0x42, encoding: uint8, byte: first, codes: brightness, mnemonic: DISPL LIGHT, description: Brightness}
  - {name: display_source, address: 0x42, encoding: uint8, byte: second, codes: values, mnemonic: DISPL RESET, description: Value shown at power-up}
  - {name: input1_low, address: 0x43, encoding: float32, range: [-9999, 99999], mnemonic: SENS STRS, description: Value at the bottom of the signal}
  - {name: input1_high, address: 0x45, encoding: float32, range: [-9999, 99999], mnemonic: SENS ENDS, description: Value at the top of the signal}
  - {name: input1_offset, address: 0x47, encoding: float32, range: [-9999, 99999], mnemonic: SENS OFFS, description: Correction added to the measurement}
  - {name: sensor1, address: 0x49, encoding: uint8, byte: first, codes: {0: 0-20ma, 1: 4-20ma, 2: none}, mnemonic: SENS TYP, description: Signal on the current input}
  - {name: decimals1, address: 0x49, encoding: uint8, byte: second, range: [0, 3], mnemonic: SENS DP, description: Decimals shown for the current input}
