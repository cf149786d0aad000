format: 1
description: APOELMOS AP21 and AP21V controllers, standard version
include: _apoelmos-ap21
checks:
  # Where the status table ends, and where the settings do.
  - {table: input, address: 0x10E, expect: present}
  - {table: input, address: 0x10F, expect: absent}
  - {table: holding, address: 0x4F, expect: present}
  - {table: holding, address: 0x50, expect: absent}
defaults: {class: setting, order: auto}
points:
  - {name: setpoint_low, address: 0x4B, encoding: float32, range: [-999, 9999], mnemonic: COMP SPLO, description: Lowest setpoint allowed}
  - {name: setpoint_high, address: 0x4D, encoding: float32, range: [-999, 9999], mnemonic: COMP SPHI, description: Highest setpoint allowed}
  - {name: parity, address: 0x4F, encoding: uint8, byte: first, codes: {0: none, 1: even, 2: odd}, communication: true, mnemonic: OST_ PARITA, description: Parity}
