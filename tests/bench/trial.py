"""One run of the real collectd, with its csv writer, against the simulator."""
import contextlib
import dataclasses
import os
import pathlib
import shutil
import signal
import subprocess
import tempfile
import time

import wire

STOP_TIMEOUT_S = 5
# Another plugin, whose punctuality is measured.
BYSTANDER_INTERVAL_S = 0.5
PREAMBLE = f"""Hostname "bench"
BaseDir "{{folder}}"
PIDFile "{{folder}}/pid"
Interval 10
LoadPlugin csv
<Plugin csv>
DataDir "{{folder}}/csv"
</Plugin>
<LoadPlugin uptime>
Interval {BYSTANDER_INTERVAL_S}
</LoadPlugin>
"""


class Failure(Exception):
    """The benchmark could not measure."""


@dataclasses.dataclass
class Result:
    start_s: float  # the measured span, since 1970
    end_s: float
    cpu: float  # seconds a second
    memory_mib: float  # the peak of the resident set
    counters: dict  # the simulator's, over the whole run
    times: dict  # of each unit's samples in the span
    bystander: list
    writer_lag_s: float  # the oldest that the bystander's file became


@contextlib.contextmanager
def running(arguments, **options):
    with subprocess.Popen(arguments, text=True, **options) as process:
        try:
            yield process
        finally:
            process.send_signal(signal.SIGTERM)
            try:
                process.wait(STOP_TIMEOUT_S)
            except subprocess.TimeoutExpired:
                process.kill()


def describe_plant(links, faults):
    text = "instrumentsim 1\n"
    for number, link in enumerate(links):
        kind = f"pty baudrate {link.baudrate}" if link.baudrate else "tcp 0"
        text += f"line link{number} {kind} latency {wire.LATENCY_S}\n"
        for address, unit in enumerate(link.units, 1):
            text += f"instrument {unit} {link.model} {address}\n"
    return text + "".join(f"fault {fault}\n" for fault in faults)


def await_simulator(simulator, links):
    for row in simulator.stdout:
        if row == "ready\n":
            return
        _, name, endpoint = row.split()
        links[int(name.removeprefix("link"))].endpoint = endpoint
    raise Failure("the simulator did not start")


def stop_simulator(simulator):
    simulator.send_signal(signal.SIGTERM)
    counters = {}
    for row in simulator.stdout:
        for name, count in (word.split("=") for word in row.split()[2:]):
            counters[name] = counters.get(name, 0) + int(count)
    return counters


def cpu_s(pid):
    fields = pathlib.Path(f"/proc/{pid}/stat").read_text().split(")")[-1]
    user, system = fields.split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def peak_memory_mib(pid):
    status = pathlib.Path(f"/proc/{pid}/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) / 1024


def read_times(folder, series):
    return sorted(float(row.split(",")[0])
                  for path in folder.glob(f"csv/{series}-[0-9]*")
                  for row in path.read_text().splitlines()[1:] if "," in row)


def watch(collectd, folder, seconds):
    """Waits, and returns how far the bystander's file fell behind."""
    end_s, lag_s = time.monotonic() + seconds, 0
    while (left_s := end_s - time.monotonic()) > 0:
        time.sleep(min(left_s, 0.1))
        if collectd.poll() is not None:
            raise Failure("collectd stopped:\n"
                          + (folder / "log").read_text()[-2000:])
        now_s = time.time()
        times = read_times(folder, "bench/uptime/uptime")
        if times:
            lag_s = max(lag_s, now_s - times[-1] - BYSTANDER_INTERVAL_S)
    return lag_s


def measure(folder, warm_s, span_s):
    program = shutil.which("collectd", path=os.defpath + ":/usr/sbin")
    if not program:
        raise Failure("collectd is not installed")
    with open(folder / "log", "w") as log, running(
            [program, "-f", "-C", folder / "collectd.conf"],
            stdout=log, stderr=log) as collectd:
        watch(collectd, folder, warm_s)
        start_s, used_s = time.time(), cpu_s(collectd.pid)
        lag_s = watch(collectd, folder, span_s)
        end_s, used_s = time.time(), cpu_s(collectd.pid) - used_s
        memory_mib = peak_memory_mib(collectd.pid)
        # What was read within the span must reach its file.
        watch(collectd, folder, 1)
    return Result(start_s, end_s, used_s / (end_s - start_s), memory_mib, {},
                  {}, [], lag_s)


def run(build, plugin, links, interval_s, warm_s, span_s, faults=(),
        settings=""):
    with tempfile.TemporaryDirectory(prefix="instrument-bench-") as name:
        folder = pathlib.Path(name)
        (folder / "plant.sim").write_text(describe_plant(links, faults))
        with running([f"{build}/tools/instrumentsim/instrumentsim",
                      folder / "plant.sim"],
                     stdout=subprocess.PIPE) as simulator:
            await_simulator(simulator, links)
            (folder / "collectd.conf").write_text(
                PREAMBLE.format(folder=folder) + settings
                + plugin.configure(links, interval_s, build))
            result = measure(folder, warm_s, span_s)
            result.counters = stop_simulator(simulator)

        def within(series):
            return [each for each in read_times(folder, series)
                    if result.start_s <= each <= result.end_s]

        result.times = {unit: within(plugin.series(link.model, unit))
                        for link in links for unit in link.units}
        result.bystander = within("bench/uptime/uptime")
        return result
