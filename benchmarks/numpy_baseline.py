#!/usr/bin/env python3
"""Prints the seconds that NumPy takes for the arithmetic of one step on ModelE3's grid.

It is what a scientist would write in an afternoon: whole-array expressions, on arrays in memory,
with nothing published or stored. Arrays are (layer, lat, lon), top first.
"""
import statistics
import time

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
State = dict[str, Array]

RD, CP, LV, LF, G, RADIUS, DT = 287.04873, 1002.88098, 2.5e6, 3.34e5, 9.80665, 6.371e6, 1800.0
LAYERS, ROWS, COLUMNS = 110, 90, 144
LAT = np.radians(np.linspace(-89, 89, ROWS))
BK = np.linspace(0, 1, LAYERS + 1)[:, None, None]
AK = 10 * (1 - BK)
ZS = np.zeros((ROWS, COLUMNS))


def energies(state: State) -> tuple[Array, Array]:
    """Column MSE and DSE."""
    mass = np.diff(AK + BK * state["ps"], axis=0) / G
    dry = CP * (state["T"] * mass).sum(0) + ZS * state["ps"]
    return dry + LV * (state["qv"] * mass).sum(0) - LF * (state["qi"] * mass).sum(0), dry


def gradient_terms(state: State) -> Array:
    """Pressure work; then horizontal advection and lowest value, of h and of s."""
    edges = AK + BK * state["ps"]
    dp, p = np.diff(edges, axis=0), (edges[1:] + edges[:-1]) / 2
    rt, logs = RD * state["T"], np.diff(np.log(edges), axis=0)
    phi = G * ZS + np.flip(np.cumsum(np.flip(rt * logs, 0), 0), 0) + rt * (1 - logs * edges[1:] / dp)
    east = state["u"] * dp / (G * RADIUS * np.cos(LAT)[:, None] * 4 * np.pi / COLUMNS)
    north = state["v"] * dp / (G * RADIUS * (LAT[1] - LAT[0]))

    def carried(x: Array) -> Array:
        return east * (np.roll(x, -1, 2) - np.roll(x, 1, 2)) + north * np.gradient(x, axis=1)

    tilt = carried(p) / np.gradient(p, axis=0)
    terms = [(carried(phi) + rt * carried(np.log(p))).sum(0)]
    s = CP * state["T"] + phi
    for x in (s + LV * state["qv"] - LF * state["qi"], s):
        terms += [(tilt * np.gradient(x, axis=0) - carried(x)).sum(0), x[-1]]
    return np.array(terms)


def step(states: list[State]) -> Array:
    """Vertical advection of MSE and DSE, which takes every other term."""
    increments = np.diff([energies(state) for state in states], axis=0) / DT
    mean = (gradient_terms(states[3]) + gradient_terms(states[4])) / 2
    mass_change = (states[4]["ps"] - states[3]["ps"]) / (G * DT)
    return increments[3] - mean[0] - mean[1::2] - mean[2::2] * mass_change


def main() -> None:
    random = np.random.default_rng(1)
    ranges = {"T": (250, 251), "qv": (0, 1e-3), "qi": (0, 1e-5), "u": (-5, 20), "v": (-5, 5)}
    states = [
        {name: random.uniform(*bounds, (LAYERS, ROWS, COLUMNS)) for name, bounds in ranges.items()}
        | {"ps": random.uniform(9e4, 1e5, (ROWS, COLUMNS))}
        for _ in range(5)
    ]
    seconds = []
    for _ in range(7):
        start = time.perf_counter()
        step(states)
        seconds.append(time.perf_counter() - start)
    print(f"{statistics.median(seconds):.4f}")


if __name__ == "__main__":
    main()
