# What the Ht40A, Ht40B and Ht40T have in common.
format: 1
include: _ht
codes:
  heating: {1: pid, 2: on-off}
defaults: {class: setting, encoding: int16}
points:
  - {name: output1_hardware, address: 3, writable: false, codes: {1: ssd, 2: relay, 3: voltage, 4: current}, description: Kind of output 1 fitted}
  - {name: input_low, address: 203, scale: dec1, unit: °C, range: [-4990, 24990], mnemonic: rL1, description: Value at the bottom of a process signal}
  - {name: input_high, address: 204, scale: dec1, unit: °C, range: [-4990, 24990], mnemonic: rh1, description: Value at the top of a process signal}
  - {name: output1_signal, address: 221, mnemonic: Pr1, description: Process signal of output 1; codes not documented}
  - {name: output1_cycle, address: 222, unit: s, range: [1, 200], mnemonic: Ct1, description: Cycle time of output 1}
  - {name: pid_algorithm, address: 223, codes: algorithm, mnemonic: ALGo, description: One set of PID constants or two}
  - {name: pid_threshold, address: 224, scale: dec1, unit: °C, range: [-4990, 24990], mnemonic: SPID, description: Where the second PID set takes over}
  - {name: power_limit_low, address: 225, unit: "%", range: [0, 100], mnemonic: PLLo, description: Power limit below the threshold}
  - {name: power_limit_threshold, address: 226, scale: dec1, unit: °C, range: [-4990, 24990], mnemonic: S PL, description: Where the power limit changes}
  - {name: power_limit_high, address: 227, unit: "%", range: [0, 100], mnemonic: PLhI, description: Power limit above the threshold}
