# Cooling on output 2 of the Ht40B and HtCeramic.
format: 1
defaults: {class: setting, encoding: int16}
points:
  - {name: pid2a_proportional, address: 0, scale: dec1, unit: °C, range: [10, 24990], mnemonic: Pb2A, description: Proportional band of cooling}
  - {name: pid2a_integral, address: 1, scale: 0.1, unit: min, range: [0, 999], codes: zero_off, mnemonic: It2A, description: Integral time of cooling}
  - {name: pid2a_derivative, address: 2, scale: 0.01, unit: min, range: [0, 999], codes: zero_off, mnemonic: dE2A, description: Derivative time of cooling}
  - {name: cooling_hysteresis, address: 3, scale: dec1, unit: °C, range: [10, 2490], mnemonic: hYS2, description: Hysteresis of on/off cooling}
