format: 1
description: Endress+Hauser Ecograph T recorder
vendor: endress
limits: {read: 120, write: 120}
write_functions: multiple
checks:
  - {address: 209, count: 3, expect: present}
  - {address: 800, count: 3, expect: present}
points:
  - {status_word: true, points: [
      {name: "universal{n}", address: 200, count: 12, stride: 3, encoding: float32, writable: true, twin: "universal{n}_64", description: Universal channel},
      {name: "math{n}", address: 1500, count: 4, stride: 3, encoding: float32, twin: "math{n}_64", description: Maths channel},
      {name: "universal{n}_total", address: 5800, count: 12, stride: 5, encoding: float64, twin: "universal{n}_total_32", description: Total of a universal channel},
      {name: "digital{n}_total", address: 6300, count: 6, stride: 5, encoding: float64, twin: "digital{n}_total_32", description: Pulse count or running time of a digital input},
      {name: "math{n}_total", address: 6700, count: 4, stride: 5, encoding: float64, twin: "math{n}_total_32", description: Total of a maths channel}]}
  - {name: "universal{n}_limits", address: 200, count: 12, stride: 3, encoding: uint8, byte: high, derived_from: "universal{n}", description: "Limits violated, one bit each"}
  - {name: "math{n}_limits", address: 1500, count: 4, stride: 3, encoding: uint8, byte: high, derived_from: "math{n}", description: "Limits violated, one bit each"}
  - {name: "digital{n}", address: 1240, bit: 0, count: 6, writable: true, write_as: "digital{n}_input", description: State of a digital input}
  - {name: "math{n}_state", address: 1800, bit: 0, count: 4, description: State of a maths channel}
  - {name: "relay{n}", address: 3152, bit: 0, count: 6, description: The relay is active}
  - {name: "digital{n}_input", class: input, address: 1200, count: 6, type: bool, range: [0, 1], description: One digital input from the master}
  - {name: digital_inputs, class: input, address: 1240, range: [0, 63], description: All digital inputs from the master; bit 0 is input 1}
  - {status_word: true, optional: true, points: [
      {name: "universal{n}_64", address: 5200, count: 12, stride: 5, encoding: float64, writable: true, description: Universal channel in 64 bits},
      {name: "math{n}_64", address: 6500, count: 4, stride: 5, encoding: float64, description: Maths channel in 64 bits},
      {name: "universal{n}_total_32", address: 800, count: 12, stride: 3, encoding: float32, description: Total of a universal channel in 32 bits},
      {name: "digital{n}_total_32", address: 1300, count: 6, stride: 3, encoding: float32, description: Total of a digital input in 32 bits},
      {name: "math{n}_total_32", address: 1700, count: 4, stride: 3, encoding: float32, description: Total of a maths channel in 32 bits}]}
