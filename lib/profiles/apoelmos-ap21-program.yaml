format: 1
description: APOELMOS AP21 and AP21V controllers with ramp programmes
include: [_apoelmos-ap21, _apoelmos-ap21-clock]
checks:
  # Where the status table ends, and where the settings do.
  - {table: input, address: 0x112, expect: present}
  - {table: input, address: 0x113, expect: absent}
  - {table: holding, address: 0xB0, expect: present}
  - {table: holding, address: 0xB1, expect: absent}
defaults: {class: setting, order: auto}
points:
  - {name: program_type, address: 0x4B, encoding: uint8, byte: first, range: [0, 2], mnemonic: GO TYPE, description: Kind of programme}
  # Marked as drifting so that neither a restore nor a route can start a
  # programme. A command would take the whole register.
  - {name: program_run, address: 0x4B, encoding: uint8, byte: second, range: [0, 1], drifts: true, mnemonic: GO RUN, description: Writing 1 may start the programme}
  - {name: program_start_mode, address: 0x4C, encoding: uint8, byte: first, range: [0, 2], mnemonic: GO PSTART, description: How a programme starts; codes vary by board}
  - {name: program_end_mode, address: 0x4C, encoding: uint8, byte: second, range: [0, 2], mnemonic: GO PEND, description: How a programme ends}
  - {name: program_hold_mode, address: 0x4D, encoding: uint8, byte: first, range: [0, 1], mnemonic: GO PHOLD, description: Hold option of a programme}
  - {name: program_loss_mode, address: 0x4D, encoding: uint8, byte: second, range: [0, 4], mnemonic: GO PLOSS, description: Loss option of a programme}
  - {name: program_index, address: 0x4E, encoding: uint8, byte: first, range: [0, 1], mnemonic: GO INXPROGRAM, description: Programme chosen}
  - {name: autostart_day, address: 0x4E, encoding: uint8, byte: second, range: [0, 31], mnemonic: GO STARTDAY, description: Day of a start by the clock}
  - {name: autostart_hour, address: 0x4F, encoding: uint8, byte: first, range: [0, 23], mnemonic: GO STARTHOUR, description: Hour of that start}
  - {name: autostart_minute, address: 0x4F, encoding: uint8, byte: second, range: [0, 59], mnemonic: GO STARTMIN, description: Minute of that start}
  - {name: ramp_program, address: 0x50, encoding: uint8, byte: first, range: [0, 8], group: ramps, mnemonic: COMP PROG, description: Probably how the ramp table is divided}
  - {address: 0x51, count: 32, stride: 3, group: ramps, points: [
      {name: "ramp{n}_setpoint", address: 0, encoding: float32, range: [-999, 9999], mnemonic: "PROG SP {n-1}", drives: setpoint, description: Setpoint of a segment; the programmes share the 32},
      {name: "ramp{n}_time", address: 2, range: [0, 9999], mnemonic: "PROG TIME {n-1}", description: Length of the segment}]}
