# What all six APOELMOS register maps have in common. `first` is the manual's
# "Byte 0" and `second` its "Byte 1".
format: 1
vendor: apoelmos
limits: {read: 125, read_input: 120, write: 120}
codes:
  switch: {0: off, 1: on}
  reference: {0: absolute, 1: relative}
  latch: {0: off, 1: on, 2: timed}
  color: {0: green, 1: red, 2: yellow}
  brightness: {0: full, 1: three-quarters, 2: half, 3: quarter}
  compensation: {0: none, 1: terminals, 2: fixed-20c, 3: fixed-50c, 4: fixed-70c}
  current: {0: 0-20ma, 1: 4-20ma, 2: 20-0ma, 3: 20-4ma}
  menu: {0: men-1, 1: men-2, 2: men-3}
commands:
  - {name: echo, request: [0x08, 0x00, 0x00, 0x12, 0x34], harmless: true, description: Ask the instrument to send two bytes back}
  - {name: reset_communication, request: [0x08, 0x00, 0x01, 0x00, 0x00], description: Restart the instrument's communication}
  - {name: change_address, request: [0x42], argument: [1, 247], moves: true, description: Give the instrument another Modbus address}
  - {name: service_board, request: [0x43], argument: [0, 255], reply: counted, harmless: true, description: Show the service data of the board in that slot}
  - {name: service_inputs, request: [0x44], reply: counted, harmless: true, description: Show the service table of inputs}
  - {name: service_outputs, request: [0x45], reply: counted, harmless: true, description: Show the service table of outputs}
