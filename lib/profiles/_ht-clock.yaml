# The clock of the Ht40T and HtCeramic, but for the year, which differs.
format: 1
defaults: {class: setting, encoding: int16, drifts: true}
points:
  - {name: clock_month, address: 501, range: [1, 12], mnemonic: Mon, description: Month}
  - {name: clock_day, address: 502, range: [1, 31], mnemonic: dAY, description: Day of the month}
  - {name: clock_hour, address: 503, range: [0, 23], mnemonic: Hour, description: Hour}
  - {name: clock_minute, address: 504, range: [0, 59], mnemonic: Min, description: Minute}
