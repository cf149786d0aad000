format: 1
description: Protronix IL-RG-1 refrigerant leak detector
vendor: protronix
baudrate: 19200
parity: even
gap_ms: 4
limits: {read: 13, read_bits: 184, write: 11}
checks:
  - {table: input, address: 0x7538, equals: 0x0016}
points:
  - {table: input, points: [
      {name: healthy, address: 0x7530, bit: 0, description: The sensor works},
      {name: "relay{n}", address: 0x7530, bit: 1, count: 2, derived_from: refrigerant, description: The relay is closed},
      {name: "alarm{n}", address: 0x7530, bit: 3, count: 2, derived_from: refrigerant,
       alarm: {meaning: "refrigerant alarm {n} is active", severity: failure}, description: Gas alarm},
      {name: refrigerant, address: 0x7531, unit: ppm, valid_if: healthy, description: Concentration of refrigerant},
      {name: refrigerant_adc, address: 0x7532, valid_if: healthy, description: Concentration as the converter's raw count},
      {name: light, address: 0x7533, description: "Ambient light, without a unit"},
      {name: sensor_id, class: setting, address: 0x7538, writable: false, description: Type of sensor; 22 is the IL-RG-1}]}
  - {class: setting, communication: true, points: [
      {name: parity, table: coil, address: 0, codes: {0: even, 1: none}, description: Parity},
      {name: stop_bit, table: coil, address: 1, codes: {0: one, 1: none}, description: Stop bit},
      {name: address, address: 0x9C40, range: [1, 247], description: Modbus address},
      {name: baudrate, address: 0x9C41, codes: {4800: 4800bd, 9600: 9600bd, 19200: 19200bd, 38400: 38400bd, 56000: 56000bd}, description: Baud rate}]}
  - {name: save, class: command, table: coil, address: 2, description: Keep the settings past a power cut}
  - {name: factory_reset, class: command, table: coil, address: 3, description: "Return every setting to the factory's, the address too"}
  - {address: 0x9C42, count: 2, stride: 7, class: setting, points: [
      {name: "relay{n}_mode", address: 0, range: [0, 65535], codes: {0: open, 1: closed, 2: auto}, mnemonic: MK, description: Control of the relay; above 2 is auto too},
      {name: "relay{n}_rest", address: 1, range: [0, 65535], codes: {0: open, 1: closed}, mnemonic: KS, description: The relay without an alarm; above 1 is closed too},
      {name: "alarm{n}_limit", address: 2, unit: ppm, range: [0, 1000], mnemonic: APPM, description: Concentration that raises the alarm},
      {name: "alarm{n}_adc_limit", address: 3, range: [0, 1000], mnemonic: AADC, description: Alarm level of the converter's count},
      {name: "alarm{n}_adc_period", address: 4, unit: min, range: [0, 14400], mnemonic: APER, description: Detection period for that level},
      {name: "alarm{n}_time", address: 5, unit: min, range: [0, 14400], codes: {0: latched}, mnemonic: ATIME, description: How long the alarm stays on},
      {name: "reset_alarm{n}", class: command, address: 6, range: [1, 1], mnemonic: ARST, description: "End alarm {n}"}]}
