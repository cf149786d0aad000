# An energy meter, made up as an example to copy. Name this folder with
# ProfileDir, then use Model "energy-meter". After each change, run
#   instrumentctl check energy-meter.yaml
#
# Its manual would have this table:
#
#   30001        Voltage            UINT16   V, times 10^(30003)
#   30002        Current            UINT16   A, times 10^(30004)
#   30003-30005  Scale factors      INT16    of voltage, current and power
#   30006        Active power       UINT16   W, times 10^(30005); 0xFFFF: none
#   30007-30008  Status             UINT32   bit 0: export; bits 4-5: tariff;
#                                            bit 18: measuring fault
#   30009        Energy, kWh part   UINT16   0 to 999
#   30010        Energy, MWh part   UINT16
#   30011-30013  Pulses             UINT48
#   30021-30026  Serial number      ASCII
#   40001-40003  Transformer        UINT16   write all three with function 16
#   40011        Power limit        UINT16   W, times 10^(30005)
format: 1
description: Energy meter with scale registers
numbering: modicon # the addresses below are the manual's, and name the table

points:
  # 2305 with a scale factor of -1 is 230.5 V.
  - {name: voltage, address: 30001, scale: {exponent: voltage_scale}, unit: V, type: voltage, invalid_if: fault}
  - {name: current, address: 30002, scale: {exponent: current_scale}, unit: A, type: current, invalid_if: fault}

  # A helper is read with whatever needs it. Being optional, it is not published.
  # With a range, a scale factor that makes no sense gives no value, not a wrong one.
  - {name: "{n}_scale", each: [voltage, current, power], address: 30003, encoding: int16, range: [-3, 3], optional: true}

  - name: power
    description: Active power; negative while it is exported
    address: 30006
    scale: {exponent: power_scale}
    negative_if: export # the register holds only the size
    invalid_if: fault
    unit: W
    type: power
    faults:
      0xFFFF: {meaning: the meter gives no power}

  # With an encoding beside it, a bit counts within the whole 32-bit word.
  - {name: export, address: 30007, encoding: uint32, bit: 0, optional: true}
  - {name: tariff, address: 30007, encoding: uint32, bits: [4, 5]}
  - {name: fault, address: 30007, encoding: uint32, bit: 18, alarm: {meaning: the meter cannot measure}}

  # 12 MWh and 345 kWh are published as 12345 kWh.
  - {name: energy, address: 30009, range: [0, 999], plus: energy_high, unit: kWh, type: energy}
  - {name: energy_high, address: 30010, scale: 1000, unit: kWh, optional: true}

  - {name: pulses, address: 30011, encoding: uint48}
  - {name: serial, address: 30021, encoding: text, length: 6} # for instrumentctl only

  # The meter takes these three only in one request.
  - class: setting
    together: true
    points:
      - {name: transformer_primary, address: 40001, unit: A, range: [1, 5000]}
      - {name: transformer_secondary, address: 40002, unit: A, range: [1, 5]}
      - {name: wiring, address: 40003, codes: {1: single-phase, 3: three-phase}}

  # Written at the scale that holds at that moment.
  - {name: power_limit, class: setting, address: 40011, scale: {exponent: power_scale}, unit: W}
