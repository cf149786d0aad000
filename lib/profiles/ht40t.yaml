format: 1
description: Ht40T controller with a weekly schedule
include: [_ht40, _ht-clock]
checks:
  - {address: 505, expect: present}
  - {address: 252, count: 3, expect: present}
  - {address: 100, count: 406, expect: settings}
  - {address: 600, count: 100, expect: settings}
clock: {year: clock_year, month: clock_month, day: clock_day, hour: clock_hour, minute: clock_minute, weekday: clock_weekday}
defaults: {class: setting, encoding: int16}
points:
  - {name: output2_hardware, address: 4, writable: false, codes: hardware, description: Kind of output 2 fitted}
  - {name: setpoint_source, address: 101, codes: {0: program, 1: setpoint1}, mnemonic: SP1C, description: Where the setpoint comes from}
  - {part: _ht-signal, address: 120}
  - {name: alarm_high, address: 131, scale: dec1, unit: °C, range: [-4990, 24990], mnemonic: ALhI, description: High alarm limit}
  - {name: output1_mode, address: 220, codes: heating, mnemonic: ot1, description: Kind of heating control}
  - {name: output2_mode, address: 230, codes: {0: off, 1: signal-absolute, 2: signal-relative}, mnemonic: ot2, description: Function of output 2}
  - {name: signal_sides, address: 231, codes: sides, mnemonic: SId2, description: Signalling limits in use}
  - {name: setpoint_low, address: 250, scale: dec1, unit: °C, range: [-4990, setpoint_high], mnemonic: SP1L, description: Lowest setpoint allowed}
  - {name: setpoint_high, address: 251, scale: dec1, unit: °C, range: [setpoint_low, 24990], mnemonic: SP1h, description: Highest setpoint allowed}
  - {name: weekdays_steps, address: 252, range: [1, 10], group: weekdays, mnemonic: C1-5, description: Steps used from Monday to Friday}
  - {name: saturday_steps, address: 253, range: [1, 10], group: saturday, mnemonic: C 6, description: Steps used on Saturday}
  - {name: sunday_steps, address: 254, range: [1, 10], group: sunday, mnemonic: C 7, description: Steps used on Sunday}
  - {name: derivative_filter, address: 255, scale: 0.1, range: [10, 1000], mnemonic: dErt, description: Damping of the derivative term}
  - {name: setpoint_lock, address: 260, codes: switch, mnemonic: P SP, description: Lock on the setpoint}
  - {class: secret, range: [0, 9999], codes: zero_off, points: [
      {name: password_clock, address: 261, mnemonic: P CL, description: Password of the clock},
      {name: password_program, address: 262, mnemonic: P Pr, description: Password of the programmes},
      {name: password_operator, address: 263, mnemonic: P oP, description: Password of the operator level},
      {name: password_configuration, address: 264, mnemonic: P Co, description: Password of the configuration level},
      {name: password_service, address: 265, mnemonic: P SE, description: Password of the service level}]}
  - {name: clock_year, address: 500, shift: 2000, range: [0, 99], drifts: true, mnemonic: YEAr, description: Year}
  - {name: clock_weekday, address: 505, range: [1, 7], drifts: true, mnemonic: dAY, description: Day of the week; 1 is Monday}
  # No step may come before the one ahead of it.
  - {address: 600, each: [weekdays, saturday, sunday], index: d, stride: 40, group: "{d}", points: [
      {name: "{d}_step1_time", address: 0, unit: min, range: [0, 1439], mnemonic: tI 1, description: Time of day of the first step},
      {name: "{d}_step{n}_time", address: 2, count: 9, from: 2, stride: 2, unit: min, range: ["{d}_step{n-1}_time", 1439], mnemonic: "tI {n}", description: Time of day of the step},
      {name: "{d}_step{n}_setpoint", address: 1, count: 10, stride: 2, scale: dec1, unit: °C, type: temperature, range: [setpoint_low, setpoint_high],
       mnemonic: "SP {n}", drives: setpoint, description: Setpoint from that time on}]}
  - {name: remote_setpoint, class: input, address: 1100, scale: dec1, unit: °C, type: temperature, range: [setpoint_low, setpoint_high], drives: setpoint, description: Setpoint from the master}
