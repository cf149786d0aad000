format: 1
description: HtCeramic kiln controller with 20 programmes and a logger
include: [_ht, _ht-clock]
checks:
  - {address: 180, expect: present}
  - {address: 2003, expect: present}
  - {address: 70, count: 435, expect: settings}
  - {address: 2000, count: 15, expect: settings} # the first programme and the last
  - {address: 4980, count: 15, expect: settings}
clock: {year: clock_year, month: clock_month, day: clock_day, hour: clock_hour, minute: clock_minute}
datalog: {address: 10000, records: 500}
codes:
  menu: {0: none, 1: prog, 2: step, 3: ensp, 4: trem, 5: pcn1, 6: pcn2, 7: pprg, 8: ptot, 9: aoff, 10: ent1, 11: aut,
         12: dper, 13: dsto, 14: alo, 15: ahi, 16: dlog, 17: out1, 18: out2, 19: clk}
  step: {0: end, 1: ramp-time, 2: ramp-rate, 3: soak}
defaults: {class: setting, encoding: int16}
points:
  - {name: output1_hardware, address: 3, writable: false, codes: {1: ssd, 2: relay}, description: Kind of output 1 fitted}
  - {name: output2_hardware, address: 4, writable: false, codes: hardware, description: Kind of output 2 fitted}
  - {class: live, points: [
      {name: state, address: 40, range: [0, 1], codes: {0: idle, 1: running}, description: State of the programme},
      {name: program, address: 41, range: [0, 20], mnemonic: ProG, description: Programme that runs,
       faults: {-22000: {meaning: no programme runs, quality: absent, severity: none},
                -32000: {meaning: no programme runs, quality: absent, severity: none}}},
      {name: step, address: 42, range: [0, 15], mnemonic: StEP, description: Step that runs,
       faults: {-22000: {meaning: no programme runs, quality: absent, severity: none},
                -32000: {meaning: no programme runs, quality: absent, severity: none}}},
      {name: final_setpoint, address: 43, scale: dec1, unit: °C, type: temperature, mnemonic: EnSP, description: Setpoint at the end of the step,
       range: [-4990, 24990], outside: {meaning: it is taken for a fault code, quality: bad},
       faults: {-22000: {meaning: the setpoint is off, quality: absent, severity: none},
                -32000: {meaning: no programme runs, quality: absent, severity: none}}},
      {name: step_remaining, address: 44, encoding: hours-minutes, unit: s, type: timeleft, mnemonic: trEM, description: Time to the end of the step,
       range: [0, 3599940], outside: {meaning: it is taken for a fault code, quality: bad},
       faults: {-22000: {meaning: no programme runs, quality: absent, severity: none},
                -32000: {meaning: no programme runs, quality: absent, severity: none}}},
      {name: consumption, address: 50, unit: kWh, type: energy, range: [0, 9999], wraps: 10000, description: Energy used; returns to 0 after 9999},
      {name: firing_consumption, address: 51, unit: kWh, type: energy, range: [0, 9999], description: Energy used since the programme started},
      {name: heating_time, address: 52, scale: 3600, unit: s, type: duration, range: [0, 9999], description: "Total time of heating, in whole hours"}]}
  - {name: start, class: command, address: 60, range: [1, 20], description: Start the programme of that number}
  - {name: stop, class: command, address: 61, range: [1, 1], description: End the running programme}
  - {name: autostart_program, address: 70, range: [0, 20], codes: zero_off, mnemonic: PCLK, description: Programme that the clock starts}
  - {name: autostart_month, address: 71, range: [0, 12], codes: zero_off, mnemonic: Mon, description: Month of that start}
  - {name: autostart_day, address: 72, range: [1, 31], mnemonic: dAtE, description: Day of that start}
  - {name: autostart_hour, address: 73, range: [0, 23], mnemonic: hour, description: Hour of that start}
  - {name: autostart_minute, address: 74, range: [0, 59], mnemonic: Min, description: Minute of that start}
  - {name: clear_alarm, class: command, address: 80, range: [1, 1], mnemonic: Al oFF, description: Clear a latched alarm}
  - {part: _ht-cooling, address: 120}
  - {name: alarm_low, address: 130, scale: dec1, unit: °C, range: [-4990, alarm_high], mnemonic: AL Lo, description: Low alarm limit}
  - {name: alarm_high, address: 131, scale: dec1, unit: °C, range: [alarm_low, 24990], mnemonic: AL hI, description: High alarm limit}
  - {name: alarm_deviation_low, address: 132, scale: dec1, unit: °C, range: [-9990, 0], mnemonic: AL Lo, description: "Low alarm limit, from the setpoint"}
  - {name: alarm_deviation_high, address: 133, scale: dec1, unit: °C, range: [0, 9990], mnemonic: AL hI, description: "High alarm limit, from the setpoint"}
  - {name: datalog_period, address: 180, unit: min, range: [1, 60], mnemonic: dt PEr, description: Time between logger records}
  - {name: datalog_mode, address: 181, codes: {0: off, 1: program, 2: alarm, 3: always}, mnemonic: dt Sto, description: When the logger records}
  - {name: input_low, address: 203, scale: dec1, unit: °C, range: [-4990, 24990], mnemonic: r Lo1, description: Value at the bottom of a process signal}
  - {name: input_high, address: 204, scale: dec1, unit: °C, range: [-4990, 24990], mnemonic: r hI1, description: Value at the top of a process signal}
  - {name: output1_mode, address: 230, codes: {0: off, 1: pid, 2: on-off}, mnemonic: out 1, description: Kind of heating control}
  - {name: output1_cycle, address: 231, unit: s, range: [1, 200], mnemonic: Ct1, description: Cycle time of output 1}
  - {name: pid_algorithm, address: 232, codes: algorithm, mnemonic: ALGo, description: One set of PID constants or two}
  - {name: pid_threshold, address: 233, scale: dec1, unit: °C, range: [-4990, 24990], mnemonic: SWPID, description: Where the second PID set takes over}
  - {name: power_limit_low, address: 234, unit: "%", range: [0, 100], mnemonic: PL Lo, description: Power limit below the threshold}
  - {name: power_limit_threshold, address: 235, scale: dec1, unit: °C, range: [-4990, 24990], mnemonic: SW PL, description: Where the power limit changes}
  - {name: power_limit_high, address: 236, unit: "%", range: [0, 100], mnemonic: PL hI, description: Power limit above the threshold}
  - {name: output2_mode, address: 240, mnemonic: out 2, description: Function of output 2,
     codes: {0: off, 1: cooling-pid, 2: cooling-on-off, 3: event, 4: program-running, 5: program-ended, 6: extra-heating}}
  - {name: output2_offset, address: 241, scale: dec1, unit: °C, range: [0, 10000], mnemonic: SP2 dE, description: "Setpoint of output 2, from the setpoint"}
  - {name: output2_cycle, address: 242, unit: s, range: [1, 200], mnemonic: Ct2, description: Cycle time of output 2}
  - {name: event_on_interrupt, address: 243, codes: {0: hold, 1: off, 2: on}, mnemonic: I Ent1, description: Event output when a programme is interrupted}
  - {name: extra_heating_limit, address: 244, unit: "%", range: [0, 100], mnemonic: PCnt, description: Power limit of the extra heating}
  - {name: alarm_mode, address: 250, codes: alarm_mode, mnemonic: AL tYP, description: Function of the alarm output}
  - {name: alarm_latch, address: 251, codes: switch, mnemonic: AL LAt, description: The alarm stays on until cleared}
  - {name: alarm_silence, address: 252, codes: switch, mnemonic: AL SIL, description: No alarm at power-up}
  - {name: alarm_sides, address: 253, codes: sides, mnemonic: AL SId, description: Alarm limits in use}
  - {name: alarm_hysteresis, address: 254, scale: dec1, unit: °C, range: [10, 2490], mnemonic: AL HYS, description: Hysteresis of the alarm}
  - {name: rated_power, address: 260, scale: 0.1, unit: kW, range: [0, 9990], mnemonic: PoWEr, description: Power of the kiln}
  - {name: idle_mode, address: 261, codes: fallback, mnemonic: SLEEP, description: Control while no programme runs}
  - {name: setpoint_low, address: 262, scale: dec1, unit: °C, range: [-4990, setpoint_high], mnemonic: SP1 Lo, description: Lowest setpoint allowed}
  - {name: setpoint_high, address: 263, scale: dec1, unit: °C, range: [setpoint_low, 24990], mnemonic: SP1 hI, description: Highest setpoint allowed}
  - {name: ramp_types, address: 264, codes: {0: ramp-time, 1: ramp-rate, 2: both}, mnemonic: rA tYP, description: Ramp steps that a programme may use}
  - {name: guarantee_mode, address: 265, codes: {0: soak, 1: track, 2: off}, mnemonic: GS tYP, description: When the guaranteed band applies}
  - {name: guarantee_band, address: 266, scale: dec1, unit: °C, range: [10, 9990], mnemonic: GS dE, description: Guaranteed band around the setpoint}
  - {name: derivative_filter, address: 267, scale: 0.1, range: [10, 1000], mnemonic: dEr tI, description: Damping of the derivative term}
  - {name: "menu{n}", address: 270, count: 12, codes: menu, mnemonic: "StEP {n}", description: Item of the user menu}
  - {class: secret, range: [0, 9999], codes: zero_off, points: [
      {name: password_program, address: 290, mnemonic: PAS Pr, description: Password of the programmes},
      {name: password_operator, address: 291, mnemonic: PAS oP, description: Password of the operator level},
      {name: password_configuration, address: 292, mnemonic: PAS Co, description: Password of the configuration level},
      {name: password_service, address: 293, mnemonic: PAS SE, description: Password of the service level}]}
  - {name: clock_year, address: 500, range: [2000, 2099], drifts: true, mnemonic: YEAr, description: Year}
  - {name: erase_datalog, class: command, address: 720, range: [1, 1], description: Erase every record of the logger}
  - {address: 2000, count: 20, stride: 150, index: p, group: "program{p}", points: [
      {count: 15, stride: 10, index: s, points: [
        {name: "program{p}_step{s}_type", address: 0, codes: step, mnemonic: "tYPE.{s}", description: Kind of step},
        {name: "program{p}_step{s}_setpoint", address: 1, scale: dec1, unit: °C, type: temperature, range: [setpoint_low, setpoint_high],
         mnemonic: "EnSP.{s}", drives: setpoint, description: Setpoint at the end of the step},
        {name: "program{p}_step{s}_time", address: 2, unit: min, range: [0, 5999], mnemonic: "tIME.{s}", description: Length of the step},
        {name: "program{p}_step{s}_rate", address: 3, scale: dec1, unit: °C/h, range: [10, 30000], mnemonic: "rAtE.{s}", description: Rate of the ramp},
        {name: "program{p}_step{s}_event", address: 4, codes: switch, mnemonic: "Ent1.{s}", description: Event output during the step}]}]}
  - {class: live, optional: true, points: [
      {name: logged_measured, address: 10000, record_word: 0, scale: dec1, unit: °C, type: temperature, description: Measured value of a logger record,
       range: [-4990, 24990], outside: {meaning: it is taken for a fault code, quality: bad},
       faults: {-22000: {meaning: no sensor is set, quality: absent, severity: warning}}},
      {name: logged_setpoint, address: 10000, record_word: 1, scale: dec1, unit: °C, type: temperature, description: Its setpoint,
       range: [-4990, 24990], outside: {meaning: it is taken for a fault code, quality: bad},
       faults: {-22000: {meaning: the setpoint is off, quality: absent, severity: none}}},
      {name: logged_program, address: 10000, record_word: 2, description: "Its programme, or 0"},
      {name: logged_year, address: 10000, record_word: 3, description: Its year},
      {name: logged_month, address: 10000, record_word: 4, description: Its month},
      {name: logged_day, address: 10000, record_word: 5, description: Its day},
      {name: logged_hour, address: 10000, record_word: 6, description: Its hour},
      {name: logged_minute, address: 10000, record_word: 7, description: Its minute}]}
