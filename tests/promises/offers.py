"""Prints what a build offers to scripts and dashboards, one fact a line.

Usage: offers.py BUILD SOCKET UNIXSOCK HOST:PORT

collectd must be running on released.conf, with these two sockets, against the
simulator at HOST:PORT. promises_test.c looks for each line of released.txt in
the output. For a new release, add the output to that file with `sort -u`.
"""
import json
import re
import subprocess
import sys

BUILD, SOCKET, UNIXSOCK, ENDPOINT = sys.argv[1:]
TOOL = f"{BUILD}/tools/instrumentctl/instrumentctl"
SIMULATOR = f"{BUILD}/tools/instrumentsim/instrumentsim"
# These programmes differ from the first and the last in their numbers only.
MIDDLE_PROGRAMME = re.compile(r"program([2-9]|1[0-9])_")


def run(*words):
    done = subprocess.run(words, capture_output=True, text=True)
    if done.returncode != 0 and not done.stdout:
        sys.exit(f"{' '.join(words)}: {done.stderr}")
    return done.stdout


def rows(*words):
    return json.loads(run(TOOL, *words, "--format", "json"))


def flags(subject, help_text):
    for flag in re.findall(r"^ +(?:-\w, )?(--[a-z-]+)", help_text, re.M):
        yield f"flag {subject} {flag}"


def commands():
    yield from flags("instrumentsim", run(SIMULATOR, "--help"))
    for command in re.findall(r"^  ([a-z]+)  ", run(TOOL, "--help"), re.M):
        yield from flags(command, run(TOOL, command, "--help"))


def models():
    for model in (row["name"] for row in rows("models")):
        for row in rows("points", model):
            if MIDDLE_PROGRAMME.match(row["name"]):
                continue
            yield " ".join(["point", model] + [
                str(row[key]) for key in ("name", "table", "address", "class",
                                          "writable", "type", "unit")
                if row[key] is not None]).strip()
            if row["codes"] and "_step" not in row["name"]:
                yield f"codes {model} {row['name']} {row['codes']}"
        for row in rows("run", "--model", model):
            yield f"run {model} {row['name']}"


def keys(path, value):
    if isinstance(value, dict):
        for key, each in value.items():
            yield f"key {path}.{key}"
            yield from keys(f"{path}.{key}", each)
    elif isinstance(value, list):
        for each in value:
            yield from keys(f"{path}[]", each)
    elif value is not None:
        kind = {str: "text", bool: "boolean"}.get(type(value), "number")
        yield f"key {path} is {kind}"


def outputs():
    host, port = ENDPOINT.split(":")
    kiln = ["--socket", SOCKET, "--instrument", "htceramic"]
    meter = ["--socket", SOCKET, "--instrument", "apoelmos-panelmeter"]
    with open("backup.yaml", "w") as file:
        file.write("format: 1\nmodel: htceramic\ninput: temperature\n"
                   "settings: {setpoint1: 77}\n")
    for words in (["scan", "--host", host, "--port", port, "--addresses", "1",
                   "--timeout", "10"],
                  ["identify", *meter], ["read", *kiln], ["clock", *kiln],
                  ["write", *kiln, "--dry-run", "setpoint1=50"],
                  ["run", *kiln, "echo"], ["run", "--model", "htceramic"],
                  ["datalog", *kiln], ["diff", *kiln, "backup.yaml"],
                  ["restore", *kiln, "--dry-run", "backup.yaml"],
                  ["status", "--socket", SOCKET], ["models"],
                  ["points", "ht40a"], ["plan", "ht40a"],
                  ["check", "profiles/every-key.yaml"],
                  ["raw", *kiln, "holding", "20", "2"],
                  ["program", *kiln, "1"], ["firings", *kiln]):
        name = "run-list" if "--model" in words else words[0]
        yield from keys(name, rows(*words))
        heading = run(TOOL, *words, "--format", "csv").splitlines()[0]
        for number, column in enumerate(heading.split(","), 1):
            yield f"column {name} {number} {column}"


def identifiers():
    for line in run("collectdctl", "-s", UNIXSOCK, "listval").splitlines():
        yield f"series {line}"


print("\n".join(sorted({fact for source in (commands, models, outputs,
                                            identifiers)
                        for fact in source()})))
