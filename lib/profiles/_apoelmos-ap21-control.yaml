# Settings of all three AP21 controllers, at the equitherm's addresses. The
# other two have them 4 higher.
format: 1
defaults: {class: setting, order: auto}
points:
  - {name: pid_proportional, address: 0x0A, encoding: float32, range: [-1000, 1000], mnemonic: PID PB, description: Proportional constant}
  - {name: pid_integral, address: 0x0C, encoding: float32, range: [0.01, 1000], mnemonic: PID TI, description: Integral constant}
  - {name: pid_derivative, address: 0x0E, encoding: float32, range: [0, 1000], mnemonic: PID TD, description: Derivative constant}
  - {name: pid_period, address: 0x10, range: [1, 100], mnemonic: TPID, description: Sampling period}
  - {name: output1_mode, address: 0x11, encoding: uint8, byte: first, codes: {0: on-off, 1: pidi, 2: pid3}, mnemonic: REGO TYP, description: Kind of control}
  - {name: servo_feedback, address: 0x11, encoding: uint8, byte: second, codes: switch, mnemonic: REGO FEED, description: Feedback of the servo's position}
  - {name: dead_band, address: 0x12, range: [0, 20], mnemonic: REGO DEAD, description: Dead band}
  - {name: servo_time, address: 0x13, range: [10, 500], mnemonic: REGO DSER, description: Travel time of the servo}
  - {name: output1_filter, address: 0x14, encoding: uint8, byte: first, codes: switch, mnemonic: REGO F2, description: Filter of the control output}
  - {name: heating_offset, address: 0x15, encoding: float32, range: [-999, 9999], mnemonic: ONOF PHEAT, description: Offset of on/off heating}
  - {name: cooling_offset, address: 0x17, encoding: float32, range: [-999, 9999], mnemonic: ONOF PCOOL, description: Offset of on/off cooling}
  - {name: heating_hysteresis, address: 0x19, encoding: float32, range: [-999, 9999], mnemonic: ONOF HHEAT, description: Hysteresis of on/off heating}
  - {name: cooling_hysteresis, address: 0x1B, encoding: float32, range: [-999, 9999], mnemonic: ONOF HCOOL, description: Hysteresis of on/off cooling}
  - {name: on_off_at, address: 0x1D, range: [0, 10], mnemonic: ONOF AT, description: Not explained in the manual}
  - {name: "on_off_relay{n}", address: 0x1E, count: 2, encoding: uint8, byte: first, codes: switch, mnemonic: "ONOF RELE {n}", description: The relay past the setpoint}
  - {address: 0x1F, count: 2, stride: 8, points: [
      {name: "input{n}_low", address: 0, encoding: float32, range: [-999, 9999], mnemonic: "SENS {n} STRS", description: Value at the bottom of the signal},
      {name: "input{n}_high", address: 2, encoding: float32, range: [-999, 9999], mnemonic: "SENS {n} ENDS", description: Value at the top of the signal},
      {name: "input{n}_offset", address: 4, encoding: float32, range: [-999, 9999], mnemonic: "SENS {n} OFFS", description: Correction added to the measurement},
      {name: "decimals{n}", address: 6, encoding: uint8, byte: second, range: [0, 3], mnemonic: "SENS {n} DP", description: Decimals shown}]}
  - {name: input1_compensation, address: 0x26, encoding: uint8, byte: first, codes: compensation, mnemonic: SENS 1 KOMP, description: Cold junction compensation}
  - {name: analog_low, address: 0x2F, encoding: float32, range: [-999, 9999], mnemonic: DACO STR, description: Value at the bottom of the analogue output}
  - {name: analog_high, address: 0x31, encoding: float32, range: [-999, 9999], mnemonic: DACO END, description: Value at the top of the analogue output}
  - {name: analog_source, address: 0x33, encoding: uint8, byte: first, codes: {0: measured1, 1: measured2, 2: difference, 3: sum, 4: output1}, mnemonic: DACO IN, description: Value on the analogue output}
  - {name: analog_signal, address: 0x33, encoding: uint8, byte: second, mnemonic: DACO OUT, description: Signal of the analogue output,
     codes: {0: 0-20ma/0-10v, 1: 4-20ma/2-10v, 2: 20-0ma/10-0v, 3: 20-4ma/10-2v}}
  - {part: _apoelmos-fault, address: 0x35}
  - {name: bargraph1_low, address: 0x38, encoding: float32, range: [-999, 9999], mnemonic: BARG BSTR, description: Value of an empty bar}
  - {name: bargraph1_high, address: 0x3A, encoding: float32, range: [-999, 9999], mnemonic: BARG BEND, description: Value of a full bar}
  - {name: display1_low, address: 0x3D, encoding: float32, range: [-999, 9999], mnemonic: DISP LO, description: Lower change of colour}
  - {name: display1_high, address: 0x3F, encoding: float32, range: [-999, 9999], mnemonic: DISP HI, description: Upper change of colour}
  - {name: "display1_color{n}", address: 0x41, count: 3, from: 0, encoding: uint8, byte: first, codes: color, mnemonic: "DISP SEC{n}", description: Colour of a sector}
  - {name: display_brightness, address: 0x42, encoding: uint8, byte: second, codes: brightness, mnemonic: DISP LIGH, description: Brightness}
  - {name: display1_mode, address: 0x43, encoding: uint8, byte: first, codes: reference, mnemonic: DISP MODE, description: Whether the sectors follow the setpoint}
  - {name: password, class: secret, address: 0x45, encoding: int16, range: [-999, 1000], mnemonic: OST_ PASS, description: Password}
