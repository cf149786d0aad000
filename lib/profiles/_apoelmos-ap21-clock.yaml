# The clock of the programme and equitherm controllers. Function 0x41 sets it.
format: 1
clock: {year: clock_year, month: clock_month, day: clock_day, hour: clock_hour, minute: clock_minute, second: clock_second, weekday: clock_weekday}
defaults: {class: live, table: input, encoding: uint8}
points:
  - {name: clock_second, address: 0x10F, byte: first, range: [0, 59], description: Second}
  - {name: clock_minute, address: 0x10F, byte: second, range: [0, 59], description: Minute}
  - {name: clock_hour, address: 0x110, byte: first, range: [0, 23], description: Hour}
  - {name: clock_weekday, address: 0x110, byte: second, range: [1, 7], description: Day of the week; 1 is Monday}
  - {name: clock_day, address: 0x111, byte: first, range: [1, 31], description: Day of the month}
  - {name: clock_month, address: 0x111, byte: second, range: [1, 12], description: Month}
  - {name: clock_year, address: 0x112, byte: first, shift: 2000, range: [0, 99], description: Year}
