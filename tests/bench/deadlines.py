"""The scenes in which something must happen in time: feeds and a gas alarm.

The stock plugin neither writes nor notifies, so it has no part in them.
"""
import contextlib
import math
import os
import pathlib
import queue
import shutil
import subprocess
import tempfile
import threading
import time

import trial
import wire

ZONES = 10
REMOTE_TIMEOUT_S = 5
KILNS = 8
KILN_INTERVAL_S = 60
NOTIFICATION_LIMIT_S = 10
PREAMBLE = """Hostname "bench"
BaseDir "{folder}"
PIDFile "{folder}/pid"
Interval 10
LoadPlugin logfile
<Plugin logfile>
File STDOUT
</Plugin>
LoadPlugin csv
<Plugin csv>
DataDir "{folder}/csv"
</Plugin>
PluginDir "{build}/plugins/.libs"
LoadPlugin instrument
LoadPlugin write_instrument
<Plugin instrument>
<Bus "line">
Device "{folder}/tty"
Baudrate 9600
Parity "none"
{instruments}</Bus>
</Plugin>
"""


def instrument(name, model, address, options):
    return (f'<Instrument "{name}">\nModel "{model}"\nAddress {address}\n'
            f"{options}\n</Instrument>\n")


class Plant:
    """collectd and the simulator, on one serial line."""

    def __init__(self, folder, simulator):
        self.folder, self.simulator = folder, simulator
        self.log = queue.Queue()  # of (time of arrival, line)

    def follow(self, output):
        for line in output:
            self.log.put((time.monotonic(), line))

    def apply(self, statement):
        self.simulator.stdin.write(statement + "\n")
        self.simulator.stdin.flush()

    def await_notification(self, *parts):
        """Returns when it came."""
        end_s = time.monotonic() + NOTIFICATION_LIMIT_S
        with contextlib.suppress(queue.Empty):
            while True:
                time_s, line = self.log.get(
                    timeout=max(0, end_s - time.monotonic()))
                if all(part in line for part in ("Notification", *parts)):
                    return time_s
        return math.inf

    def requests(self):
        """(time, address, function) of each so far, by the simulator."""
        rows = map(str.split, (self.folder / "trace").read_text().splitlines())
        return [(float(row[0]), int(row[3], 16), int(row[4], 16))
                for row in rows if len(row) > 4 and row[2] == ">"]


@contextlib.contextmanager
def running_plant(build, statements, instruments, rest=""):
    program = shutil.which("collectd", path=os.defpath + ":/usr/sbin")
    if not program:
        raise trial.Failure("collectd is not installed")
    with contextlib.ExitStack() as stack:
        folder = pathlib.Path(stack.enter_context(
            tempfile.TemporaryDirectory(prefix="instrument-bench-")))
        (folder / "plant.sim").write_text(
            f'instrumentsim 1\nline line pty "{folder}/tty" baudrate 9600 '
            f"latency {wire.LATENCY_S}\n{statements}")
        (folder / "collectd.conf").write_text(PREAMBLE.format(
            folder=folder, build=build, instruments=instruments) + rest)
        simulator = stack.enter_context(trial.running(
            [f"{build}/tools/instrumentsim/instrumentsim", "--trace",
             "--control", "-", folder / "plant.sim"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE,
            stderr=stack.enter_context(open(folder / "trace", "w"))))
        if "ready\n" not in simulator.stdout:
            raise trial.Failure("the simulator did not start")
        collectd = stack.enter_context(trial.running(
            [program, "-f", "-C", folder / "collectd.conf"],
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT))
        plant = Plant(folder, simulator)
        threading.Thread(target=plant.follow, args=[collectd.stdout],
                         daemon=True).start()
        yield plant
        if collectd.poll() is not None:
            raise trial.Failure("collectd stopped:\n" + "".join(
                line for _, line in plant.log.queue)[-2000:])


def longest_unfed_s(requests, address):
    """From the zone's first write to the last request on the line."""
    times = [time_s for time_s, unit, function in requests
             if unit == address and function == 6]
    return max((b - a for a, b in zip(times, [*times[1:], requests[-1][0]])),
               default=math.inf)


def fire(build, process_inputs, span_s):
    """Returns the longest time unfed, the FAILUREs and the master's period."""
    zones = {f"zone{address}": address for address in range(2, 2 + ZONES)}
    statements = ("instrument master htceramic 1\n"
                  "set master 21 ramp 200 9000 3600\n")
    instruments = instrument("master", "htceramic", 1, "Interval 2")
    routes = ""
    for name, address in zones.items():
        statements += (f"instrument {name} ht40b {address}\nset {name} 101 1\n"
                       f"set {name} 252 13000\n"
                       f"set {name} 254 {REMOTE_TIMEOUT_S}\n")
        instruments += instrument(name, "ht40b", address, "Writable true")
        routes += (f'<Route "{name}">\nInstrument "{name}"\n'
                   'From "bench/instrument-master/temperature-setpoint"\n'
                   'Point "remote_setpoint"\nMin 0\nMax 1300\n</Route>\n')
    if process_inputs:
        statements += "".join(f"set {name} 1 1\nset {name} 201 0\n"
                              for name in ("master", *zones))
    routes = f"<Plugin write_instrument>\n{routes}</Plugin>\n"
    with running_plant(build, statements, instruments, routes) as plant:
        time.sleep(span_s)
        requests = plant.requests()
        polls = trial.read_times(
            plant.folder, "bench/instrument-master/temperature-setpoint")
        failures = sum("severity = FAILURE" in line
                       for _, line in list(plant.log.queue))
    if len(polls) < 2:
        raise trial.Failure("the master was not read")
    return (max(longest_unfed_s(requests, each) for each in zones.values()),
            failures, (polls[-1] - polls[0]) / (len(polls) - 1))


def zones(bench):
    """an HtCeramic leads 10 Ht40Bs up a ramp, at 9600 8N1 with rtI 5"""
    for inputs in ("thermocouple", "process"):
        print(f"  -- {inputs} inputs")
        unfed_s, failures, period_s = fire(bench.build, inputs == "process",
                                           75 / bench.brevity)
        bench.row("longest time unfed, s", ".2f", [unfed_s, None],
                  REMOTE_TIMEOUT_S)
        bench.row("seconds between the master's samples", ".2f",
                  [period_s, None], 2)
        bench.target("longest time unfed, s", unfed_s, most=4)
        bench.target("FAILUREs", failures, most=0)


def alarm(bench):
    """a gas alarm on a line with 8 kilns; Interval 60, AlarmInterval 1"""
    interval = f"Interval {KILN_INTERVAL_S}"
    statements = "instrument gas il-rg-1 20\nset gas input 0x7530 0x11\n"
    instruments = instrument("gas", "il-rg-1", 20,
                             interval + "\nAlarmInterval 1")
    for address in range(1, 1 + KILNS):
        statements += f"instrument kiln{address} htceramic {address}\n"
        instruments += instrument(f"kiln{address}", "htceramic", address,
                                  interval)
    delays = []
    with running_plant(bench.build, statements, instruments) as plant:
        if math.isinf(plant.await_notification("FAILURE", "alarm2")):
            raise trial.Failure("the detector was not read")
        # The two alarms take turns. Each rises as the other is notified, which
        # is just after a poll and so the worst moment. The kilns fall due
        # together at the start, and again within the span.
        end_s = time.monotonic() + KILN_INTERVAL_S + 5
        while (raised_s := time.monotonic()) < end_s:
            number = 1 + len(delays) % 2
            plant.apply(f"set gas input 0x7530 {1 | 4 << number}")
            delays.append(plant.await_notification("FAILURE", f"alarm{number}")
                          - raised_s)
    bench.row(f"longest of {len(delays)} delays, s", ".2f",
              [max(delays), None], 1)
    bench.target("seconds until notified", max(delays), most=1.3)
