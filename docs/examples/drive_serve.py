#!/usr/bin/env python3
"""Flies the controller of `nrho-onboard serve` against a simulator of one's own.

    python3 drive_serve.py plan.uplink [--controller robust] [--start X Y Z VX VY VZ]

This simulator is the package's linear model, as nrho-ground prints it, with a little noise on each impulse and one
lost measurement. Put your own dynamics in `advance`. It needs both tools on PATH, and only the standard library.
"""
import argparse
import json
import math
import random
import re
import subprocess
import sys

LOST_STEP = 5


def inspect(package, option):
    result = subprocess.run(["nrho-ground", "inspect", package, option], stdout=subprocess.PIPE, check=False)
    return json.loads(result.stdout) if result.returncode == 0 else sys.exit(result.returncode)


def vector(scenario, key):
    """From the resolved scenario, which has each key on a line of its own."""
    return json.loads(re.search(rf"^{key} = (\[.*?\])", scenario, re.MULTILINE)[1])


def times(matrix, vector):
    return [sum(a * b for a, b in zip(row, vector)) for row in matrix]


def advance(model, step, state, thrust_points):
    """The state at the next node, from the one just after this node's impulse."""
    terms = [times(model["transition"][step], state)]
    terms += [times(model["thrust"][step][i], point) for i, point in enumerate(thrust_points)]
    return [sum(parts) for parts in zip(*terms)]


def ask(server, step, state):
    """One line out, one line back. A state of None is a missed measurement."""
    print(json.dumps({"step": step, "state": state}), file=server.stdin, flush=True)
    answer = json.loads(server.stdout.readline() or '{"error": "it ended without an answer"}')
    if "error" in answer:
        sys.exit(f"serve, step {step}: {answer['error']}")
    return answer


def fly(server, model, steps, state):
    noise = random.Random(1)
    for step in range(steps + 1):
        command = ask(server, step, None if step == LOST_STEP else state)
        impulse = [axis * noise.gauss(1, 0.01) for axis in command["impulse_mps"]]
        state = state[:3] + [v + dv for v, dv in zip(state[3:], impulse)]
        print(f"step {step:3}  {command['status']:8}  range {math.hypot(*state[:3]):7.1f} m", *command["alerts"])
        if step < steps:
            state = advance(model, step, state, command["thrust_points_mps2"])
    return state


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("package")
    parser.add_argument("--controller", default="guarded")
    parser.add_argument("--start", nargs=6, type=float, metavar="X",
                        help="position in m and velocity in m/s, in the package's frame [default: its planned start]")
    options = parser.parse_args()

    facts, model = inspect(options.package, "--json"), inspect(options.package, "--matrices")
    start = options.start or vector(facts["scenario"], "position_m") + vector(facts["scenario"], "velocity_mps")
    serve = ["nrho-onboard", "serve", options.package, "--controller", options.controller]
    with subprocess.Popen(serve, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8") as server:
        state = fly(server, model, facts["steps"], start)
    print(f"Ended {math.hypot(*state[:3]):.2f} m from the target, at {1e3 * math.hypot(*state[3:]):.2f} mm/s.")


if __name__ == "__main__":
    main()
