# Signalling on output 2 of the Ht40B and Ht40T.
format: 1
defaults: {class: setting, encoding: int16}
points:
  - {name: signal_low, address: 0, scale: dec1, unit: °C, range: [-4990, signal_high], mnemonic: o2Lo, description: Low signalling limit}
  - {name: signal_high, address: 1, scale: dec1, unit: °C, range: [signal_low, 24990], mnemonic: o2hI, description: High signalling limit}
  - {name: signal_deviation_low, address: 2, scale: dec1, unit: °C, range: [-9990, 0], mnemonic: o2Lo, description: "Low signalling limit, from the setpoint"}
  - {name: signal_deviation_high, address: 3, scale: dec1, unit: °C, range: [0, 9990], mnemonic: o2hI, description: "High signalling limit, from the setpoint"}
