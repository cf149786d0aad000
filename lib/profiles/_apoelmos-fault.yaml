# What the outputs do when a sensor fails: three words.
format: 1
defaults: {class: setting, encoding: uint8, byte: first}
points:
  - {name: "relay{n}_on_fault", address: 0, count: 4, codes: {0: unchanged, 1: off, 2: on}, mnemonic: "ERROR RELE {n}", description: The relay when a sensor fails}
  - {name: analog_on_fault, address: 2, codes: {0: unchanged, 1: 0ma, 2: 20ma}, mnemonic: ERROR AOUT, description: The analogue output when a sensor fails}
