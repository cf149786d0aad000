format: 1
description: Ht40B controller for slave and cascade control
include: _ht40
checks:
  - {address: 205, expect: present}
  - {address: 254, count: 3, expect: present}
  - {address: 100, count: 168, expect: settings}
codes:
  menu: {0: none, 1: pcn1, 2: pcn2, 3: aoff, 4: aut, 5: l-r, 6: dif, 7: cdlo, 8: cdhi, 9: pb1a, 10: it1a, 11: de1a,
         12: pb1b, 13: it1b, 14: de1b, 15: hys1, 16: pb2a, 17: it2a, 18: de2a, 19: hys2, 20: o2lo, 21: o2hi, 22: allo, 23: alhi}
defaults: {class: setting, encoding: int16}
points:
  - {name: output2_hardware, address: 4, writable: false, codes: {0: none, 1: ssd, 2: relay, 3: voltage, 4: current}, description: Kind of output 2 fitted}
  - {name: clear_alarm, class: command, address: 80, range: [1, 1], mnemonic: AoFF, description: Clear a latched alarm}
  - {name: setpoint_source, address: 101, codes: {0: local, 1: remote, 2: cascade}, mnemonic: L-r, description: Where the setpoint comes from}
  - {name: remote_offset, address: 102, scale: dec1, unit: °C, range: [-4990, 4990], mnemonic: dIF, drives: setpoint, description: Added to the remote setpoint}
  - {name: cascade_low, address: 103, scale: dec1, unit: °C, range: [-4990, cascade_high], mnemonic: CdLo, description: Bottom of the cascade range}
  - {name: cascade_high, address: 104, scale: dec1, unit: °C, range: [cascade_low, 24990], mnemonic: CdhI, description: Top of the cascade range}
  - {part: _ht-cooling, address: 120}
  - {part: _ht-signal, address: 124}
  - {name: alarm_low, address: 130, scale: dec1, unit: °C, range: [-4990, alarm_high], mnemonic: ALLo, description: Low alarm limit}
  - {name: alarm_high, address: 131, scale: dec1, unit: °C, range: [alarm_low, 24990], mnemonic: ALhI, description: High alarm limit}
  - {name: alarm_deviation_low, address: 132, scale: dec1, unit: °C, range: [-9990, 0], mnemonic: ALLo, description: "Low alarm limit, from the setpoint"}
  - {name: alarm_deviation_high, address: 133, scale: dec1, unit: °C, range: [0, 9990], mnemonic: ALhI, description: "High alarm limit, from the setpoint"}
  - {name: input_filter, address: 205, scale: 0.1, range: [0, 1000], codes: zero_off, mnemonic: Ftr1, description: Filter of the measurement}
  - {name: output1_mode, address: 220, codes: {0: off, 1: pid, 2: on-off}, mnemonic: ot1, description: Kind of heating control}
  - {name: output2_mode, address: 230, mnemonic: ot2, description: Function of output 2,
     codes: {0: off, 1: cooling-pid, 2: cooling-on-off, 3: signal-absolute, 4: signal-relative, 5: remote-lost}}
  - {name: output2_signal, address: 231, mnemonic: Pr2, description: Process signal of output 2; codes not documented}
  - {name: output2_offset, address: 232, scale: dec1, unit: °C, range: [0, 10000], mnemonic: SP2, description: "Setpoint of output 2, from the setpoint"}
  - {name: output2_cycle, address: 233, unit: s, range: [1, 200], mnemonic: Ct2, description: Cycle time of output 2}
  - {name: signal_sides, address: 234, codes: sides, mnemonic: SId2, description: Signalling limits in use}
  - {name: alarm_mode, address: 240, codes: alarm_mode, mnemonic: ot3, description: Function of the alarm output}
  - {name: alarm_latch, address: 241, codes: switch, mnemonic: Lat3, description: The alarm stays on until cleared}
  - {name: alarm_silence, address: 242, codes: switch, mnemonic: SIL3, description: No alarm at power-up}
  - {name: alarm_sides, address: 243, codes: sides, mnemonic: SId3, description: Alarm limits in use}
  - {name: alarm_hysteresis, address: 244, scale: dec1, unit: °C, range: [10, 2490], mnemonic: hYS3, description: Hysteresis of the alarm}
  - {name: function_key, address: 250, codes: {0: off, 1: auto-manual}, mnemonic: FKEY, description: What the F key does}
  - {name: setpoint_low, address: 251, scale: dec1, unit: °C, range: [-4990, setpoint_high], mnemonic: SP1L, description: Lowest setpoint allowed}
  - {name: setpoint_high, address: 252, scale: dec1, unit: °C, range: [setpoint_low, 24990], mnemonic: SP1h, description: Highest setpoint allowed}
  - {name: ramp_rate, address: 253, scale: dec1, unit: °C/h, range: [0, 9990], codes: zero_off, mnemonic: rAMP, description: Rate of the ramp}
  - {name: remote_timeout, address: 254, unit: s, range: [1, 99], mnemonic: rtI, description: How long a remote setpoint lasts}
  - {name: remote_fallback, address: 255, codes: fallback, mnemonic: rErr, description: Control once the remote setpoint is lost}
  - {name: derivative_filter, address: 256, scale: 0.1, range: [10, 1000], mnemonic: dErt, description: Damping of the derivative term}
  - {name: "menu{n}", address: 260, count: 8, codes: menu, mnemonic: "StP{n}", description: Item of the user menu}
  - {class: secret, range: [0, 9999], codes: zero_off, points: [
      {name: password_operator, address: 270, mnemonic: P oP, description: Password of the operator level},
      {name: password_configuration, address: 271, mnemonic: P Co, description: Password of the configuration level},
      {name: password_service, address: 272, mnemonic: P SE, description: Password of the service level}]}
  - {name: remote_setpoint, class: input, address: 1100, scale: dec1, unit: °C, type: temperature, range: [setpoint_low, setpoint_high],
     refresh: remote_timeout, drives: setpoint, description: Setpoint from the master}
  - {name: cascade_setpoint, class: input, address: 1102, unit: "%", range: [0, 100], refresh: remote_timeout, drives: setpoint, description: Place in the cascade range from the master}
  - {name: power_limit, class: input, address: 1110, unit: "%", range: [0, 100], drives: output1, description: Power limit of output 1 from the master}
