#!/usr/bin/env python3
"""Prints the table of targets in docs/performance.md, with users' defaults. It needs Linux.

    targets.py RELEASE [ROW...]

RELEASE is a built copy of the release of format 1. A ROW is bench, blocked or small; the default is all.
"""
import json
import os
import re
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
SMALL_STEPS = 1440
BENCH_RUNS = 3
Word = str | int | Path


def output(*command: Word, env: dict[str, str] | None = None) -> str:
    """What a command prints. It must succeed."""
    words = [str(word) for word in command]
    return subprocess.check_output(words, text=True, env=env)


def row(what: str, figure: float, target: float, basis: str) -> None:
    """Prints one line of the table."""
    verdict = "met" if figure <= target else "missed"
    print(f"{what:<52}{figure:7.2f}{target:8.2f}  {verdict:<8}{basis}", flush=True)


def bench(scratch: Path) -> None:
    """The rows that `msebudget bench` gives, from the middle one of some runs between the peer's."""
    peer = scratch / "baseline"
    source = HERE / "compiled_baseline.f90"
    output("gfortran", "-O3", "-march=native", "-ffast-math", source, "-o", peer)
    runs = []
    before = float(output(peer).split()[-1])
    for _ in range(BENCH_RUNS):
        fast = json.loads(output(ROOT / "msebudget", "bench", "--json"))
        after = float(output(peer).split()[-1])
        runs.append((fast, (before + after) / 2))
        before = after
    for what, key, target in (
        ("a step, end to end, over the peer", "seconds_per_step", 1.6),
        ("processor time of everything, over the peer", "processor_seconds_per_step", 2.5),
        ("the reduction on one thread, over the peer", "reduction_seconds_per_step", 0.8),
    ):
        ratios = sorted((own[key] / seconds, own[key], seconds) for own, seconds in runs)
        ratio, own, seconds = ratios[len(ratios) // 2]
        spread = f"from {ratios[0][0]:.2f} to {ratios[-1][0]:.2f}"
        row(what, ratio, target, f"{1e3 * own:.1f} / {1e3 * seconds:.1f} ms; {spread}")
    paced = json.loads(output(ROOT / "msebudget", "bench", "--json", "--paced", "--days", 1))
    for what, figures in (("fast", fast), ("paced", paced)):
        sent = {kind: size / 1e6 for kind, size in figures["kafka_bytes_per_step"].items()}
        total = sent.pop("total")
        parts = ", ".join(f"{size:.1f} {kind}" for kind, size in sent.items())
        row(f"MB a step in Kafka, {what}", total, 11, parts)


def library(root: Path, folder: Path) -> Path:
    """Builds a checkout's C and Fortran library, once, and returns its folder."""
    build = folder / "native"
    if not build.exists():
        source = root / "producer-shim/src/main/native"
        output("cmake", "-S", source, "-B", build, "-DCMAKE_BUILD_TYPE=Release")
        output("cmake", "--build", build, "--target", "msebudget-blocked")
    return build


@dataclass
class Services:
    """A running `serve` and sidecar, and the environment in which a host finds them."""

    pids: list[int]
    page: str
    env: dict[str, str]

    def processor_seconds(self) -> float:
        """What both have used so far."""
        ticks = 0
        for pid in self.pids:
            fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
            ticks += int(fields[11]) + int(fields[12])
        return ticks / os.sysconf("SC_CLK_TCK")

    def await_closed(self, run: str, steps: int) -> None:
        """Waits for a run's end, and fails unless every step of it has closed."""
        for _ in range(600):
            with urllib.request.urlopen(self.page + "api/v1/runs") as answer:
                ended = [r for r in json.load(answer)["runs"] if r["run"] == run and r["ended"]]
            if ended and ended[0]["steps"] == steps and ended[0]["closure"] == "closed":
                return
            time.sleep(0.2)
        sys.exit(f"the run {run} did not close all its {steps} steps: {ended}")


@contextmanager
def started(*command: Word) -> Iterator[tuple[int, str]]:
    """Runs a service, and gives its process id and what it printed up to its broker's address."""
    words = [str(word) for word in command]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(words, text=True, **pipes) as process:
        try:
            said = ""
            for line in process.stdout or ():
                said += line
                if line.startswith("Broker: "):
                    break
            else:
                sys.exit(f"{words[1]} did not start:\n{said}")
            yield process.pid, said
        finally:
            process.terminate()


@contextmanager
def services(root: Path) -> Iterator[Services]:
    """Runs a checkout's `serve` and sidecar on free ports."""
    launcher = root / "msebudget"
    with ExitStack() as stack:
        data = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        ports = ("--broker-port", 0, "--http-port", 0)
        serve, said = stack.enter_context(
            started(launcher, "serve", "--data-dir", data / "serve", *ports)
        )
        socket = data / "shim.sock"
        places = ("--socket", socket, "--spool-dir", data / "spool")
        shim, _ = stack.enter_context(
            started(launcher, "shim", "--bootstrap-server", said.split()[-1], *places)
        )
        page = re.findall(r"(http://\S+/)metrics", said)[0]
        yield Services([serve, shim], page, {**os.environ, "MSEBUDGET_SOCKET": str(socket)})


def blocked(scratch: Path) -> None:
    """How long the binding holds a host of ModelE3's size."""
    host = library(ROOT, scratch / "today") / "msebudget-blocked"
    with services(ROOT) as running:
        lines = output(host, 20, 160, env=running.env).splitlines()
    held, copy = (float(line.split()[-2]) for line in lines[1:3])
    row("a Fortran host is blocked, in plain copies", held / copy, 1.2, f"{held} / {copy} ms")


def small_model_seconds(root: Path, folder: Path) -> float:
    """The processor time of `serve` and the sidecar for a step, after a run to warm them up."""
    build = library(root, folder)
    host = folder / "small_model"
    linked = ("-I", build / "modules", "-L", build, "-lmsebudget-fortran", "-lmsebudget")
    output("gfortran", "-O2", HERE / "small_model.f90", *linked, "-o", host)
    with services(root) as running:
        for run in ("warm-up", "measured"):
            start = running.processor_seconds()
            output(host, run, SMALL_STEPS, env=running.env)
            running.await_closed(run, SMALL_STEPS)
        return (running.processor_seconds() - start) / SMALL_STEPS


def small(scratch: Path, release: Path) -> None:
    """A small model through the binding, against the release."""
    old = small_model_seconds(release, scratch / "release")
    new = small_model_seconds(ROOT, scratch / "today")
    basis = f"{1e3 * new:.1f} / {1e3 * old:.1f} ms"
    row("processor time at SPEEDY's size, over the release's", new / old, 1 / 3, basis)


def main() -> None:
    """Prints the rows that were asked for."""
    rows = sys.argv[2:] or ["bench", "blocked", "small"]
    if len(sys.argv) < 2 or not set(rows) <= {"bench", "blocked", "small"}:
        sys.exit(__doc__)
    print(f"{'':<52}{'figure':>7}{'target':>8}", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        if "bench" in rows:
            bench(Path(folder))
        if "blocked" in rows:
            blocked(Path(folder))
        if "small" in rows:
            small(Path(folder), Path(sys.argv[1]).resolve())


if __name__ == "__main__":
    main()
