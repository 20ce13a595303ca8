"""Writes runs.json from a released tool: python3 record.py dotnet path/to/epq.dll"""

import json
import pathlib
import re
import subprocess
import sys

COMMANDS = """
solve ~/lots.epq --set K=200 --format json
solve ~/lots.epq --set room=100 --explain --certify --format json
solve ~/lots.epq --set room=100 --relax store --when Q<=80 --grid Q=10:90:10,95 --format json
solve ~/lots.epq --fix Q=600 --format json
solve ~/lots.epq --data ~/items.csv --decimal point --format json
solve ~/lots.epq --columns Q:1,cost --format csv
solve ~/paper.epq --model Words --format markdown
solve ~/lots.epq --set K=-1
solve ~/missing.epq
solve Teng2013 --format json
eval ~/lots.epq --at Q=50 --format json
sweep ~/lots.epq --vary K=50:200:150 --format json
sensitivity ~/lots.epq --format json
check ~/paper.epq --format json
check ~/wrong.epq --details --format json
list --format json
list ~/lots.epq --format json
derive ~/lots.epq --format latex
generate ~/lots.epq --namespace Planning
unknown
"""
FOLDER = pathlib.Path(__file__).resolve().parent


def run(command):
    return subprocess.run(sys.argv[1:] + [word.replace("~", str(FOLDER)) for word in command.split()], capture_output=True, text=True)


def facts(value, path=""):
    if isinstance(value, dict):
        return {fact for key, inner in value.items() for fact in facts(inner, f"{path}.{key}")} | {f"{path}: object"}
    if isinstance(value, list):
        return {fact for inner in value for fact in facts(inner, path + "[]")} | {f"{path}: array"}
    if value is None or isinstance(value, bool) or path.endswith((".status", ".verdict", ".kind")):
        return {f"{path}: {json.dumps(value)}"}
    return {f"{path}: {'string' if isinstance(value, str) else 'number'}"}


runs = []
for command in COMMANDS.strip().splitlines():
    done = run(command)
    runs.append({"command": command, "exit": done.returncode, "json": sorted(facts(json.loads(done.stdout))) if "json" in command else []})
flags = {
    name: sorted(set(re.findall(r"(?<![\w/-])--?[a-z][\w-]*", run(name + " --help").stdout.split("Options:")[1].split("Examples")[0])))
    for name in "solve eval sweep check generate list new sensitivity report derive".split()
}
lines = ",\n".join("    " + json.dumps(own) for own in runs)
(FOLDER / "runs.json").write_text(f'{{\n  "flags": {json.dumps(flags)},\n  "runs": [\n{lines}\n  ]\n}}\n')
