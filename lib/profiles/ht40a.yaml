format: 1
description: Ht40A controller with one ramp and soak
include: _ht40
checks:
  - {address: 40, expect: present}
  - {address: 41, expect: absent}
  - {address: 222, expect: present} # an idle HtCeramic may lack 41 too
  - {address: 100, count: 161, expect: settings}
defaults: {class: setting, encoding: int16}
points:
  - {name: output2_hardware, address: 4, writable: false, codes: hardware, description: Kind of output 2 fitted}
  - {name: state, class: live, address: 40, range: [0, 3], codes: {0: idle, 1: waiting, 2: ramp, 3: soak}, description: State of the programme}
  - {name: start, class: command, address: 60, range: [1, 1], description: Start the programme}
  - {name: stop, class: command, address: 61, range: [1, 1], description: End the running programme}
  - {name: ramp_rate, address: 101, scale: dec1, unit: °C/h, range: [0, 9990], codes: zero_off, mnemonic: rAtE, description: Rate of the ramp}
  - {name: soak_setpoint, address: 102, scale: dec1, unit: °C, type: temperature, range: [setpoint_low, setpoint_high], mnemonic: SP2, drives: setpoint, description: Setpoint of the soak}
  - {name: soak_time, address: 103, unit: min, range: [0, 5999], codes: zero_off, mnemonic: SoAK, description: Length of the soak}
  - {name: start_delay, address: 104, unit: min, range: [0, 1439], codes: zero_off, mnemonic: t0, description: Wait before the programme starts}
  - {name: signal_high, address: 121, scale: dec1, unit: °C, range: [-4990, 24990], mnemonic: o2hI, description: High signalling limit}
  - {name: alarm_high, address: 131, scale: dec1, unit: °C, range: [-4990, 24990], mnemonic: ALhI, description: High alarm limit}
  - {name: output1_mode, address: 220, codes: heating, mnemonic: ot1, description: Kind of heating control}
  - {name: output2_mode, address: 230, codes: {0: off, 1: program-running, 2: program-ended, 3: signal-absolute}, mnemonic: ot2, description: Function of output 2}
  - {name: idle_mode, address: 250, codes: fallback, mnemonic: SLEP, description: Control while no programme runs}
  - {name: setpoint_low, address: 251, scale: dec1, unit: °C, range: [-4990, setpoint_high], mnemonic: SP1L, description: Lowest setpoint allowed}
  - {name: setpoint_high, address: 252, scale: dec1, unit: °C, range: [setpoint_low, 24990], mnemonic: SP1h, description: Highest setpoint allowed}
  - {name: start_delay_enabled, address: 253, codes: switch, mnemonic: tdEL, description: Whether a start can be delayed}
  - {name: guarantee_band, address: 254, scale: dec1, unit: °C, range: [0, 9990], codes: zero_off, mnemonic: GSdE, description: Guaranteed band around the setpoint}
  - {name: running_display, address: 255, codes: {0: off, 1: time-remaining, 2: soak-setpoint}, mnemonic: EdIt, description: What is shown while the programme runs}
  - {name: derivative_filter, address: 256, scale: 0.1, range: [10, 1000], mnemonic: dErt, description: Damping of the derivative term}
  - {name: setpoint_lock, address: 260, codes: switch, mnemonic: P SP, description: Lock on the setpoint}
  - {class: secret, range: [0, 9999], codes: zero_off, points: [
      {name: password_operator, address: 261, mnemonic: P oP, description: Password of the operator level},
      {name: password_configuration, address: 262, mnemonic: P Co, description: Password of the configuration level},
      {name: password_service, address: 263, mnemonic: P SE, description: Password of the service level}]}
  - {name: power_limit, class: input, address: 1110, unit: "%", range: [0, 100], drives: output1, description: Power limit of output 1 from the master}
