"""Time and memory of the demo and of the Mexico City study: from an empty store, and again from a full one."""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

from dampwise import api

MODELS = Path(__file__).parents[1] / "models"


def measure(name: str, study: Path, out: Path, jobs: int, *more: str) -> tuple[float, float]:
    """Seconds, and the peak resident memory of the command and its workers together, in MB."""
    command = [sys.executable, "-m", "dampwise", name, str(study), "--out", str(out), "--jobs", str(jobs), *more]
    start, peak = time.perf_counter(), 0
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.NoSuchProcess):
            peak = max(peak, sum(each.memory_info().rss for each in (process, *process.children(recursive=True))))
        time.sleep(0.2)
    if process.returncode:
        sys.exit(f"The command ended with status {process.returncode}.")
    return time.perf_counter() - start, peak / 1e6


def main() -> None:
    print("| Study | Store | Time, s | Ratio | Memory, MB |\n|---|---|---|---|---|")
    for name in sys.argv[1:] or ("demo", "rc12-mexico-city"):
        foreseen = api.estimate(MODELS / name / "study.toml", jobs=2).seconds
        with tempfile.TemporaryDirectory() as scratch:
            runs = {
                store: measure("run", MODELS / name / "study.toml", Path(scratch), 2) for store in ("empty", "full")
            }
        for store, (seconds, memory) in runs.items():
            print(f"| {name} | {store} | {seconds:.0f} | {seconds / runs['empty'][0]:.2f} | {memory:.0f} |", flush=True)
        print(f"| {name} | as `--dry-run` foresaw | {foreseen:.0f} | {foreseen / runs['empty'][0]:.2f} | |", flush=True)


if __name__ == "__main__":
    main()
