"""Install a wheel, and the last commit by its git URL, in fresh environments, and run the demo outside the checkout."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[1]


def call(folder: Path, *command: object) -> str:
    done = subprocess.run(list(map(str, command)), cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"{command} ended with status {done.returncode}:\n{done.stderr}")
    return done.stdout


def try_out(python: str, source: str) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        requirement: object = f"git+{ROOT.as_uri()}"
        if source == "wheel":
            call(ROOT, sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder)
            requirement = next(folder.glob("*.whl"))
        call(folder, python, "-m", "venv", "venv")
        call(folder, "venv/bin/python", "-m", "pip", "install", requirement)
        dampwise = folder / "venv/bin/dampwise"
        call(folder, dampwise, "example", "demo", "demo")
        summary = json.loads(call(folder, dampwise, "run", "demo/study.toml", "--lang", "es", "--json"))
        assert "amortiguadores" in (folder / summary["report"]).read_text(encoding="utf-8")
        found = (summary["versions"]["openseespy"], summary["analyses"]["finished"], summary["decision"]["net_benefit"])
        return "| {} | {} | {} | {} | {:,.0f} |".format(call(folder, python, "-V").strip(), source, *found)


def main() -> None:
    print("| Python | From | OpenSeesPy | Analyses finished | Net benefit, USD |\n|---|---|---|---|---|")
    for python in sys.argv[1:] or [sys.executable]:
        for source in ("wheel", "git URL"):
            print(try_out(python, source), flush=True)


if __name__ == "__main__":
    main()
