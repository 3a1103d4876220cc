"""Each command's result, for a person to read."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from dampwise.cli.console import print_table

if TYPE_CHECKING:
    from dampwise.api import Checked, Histories, Periods
    from dampwise.assess.analysis import Analysis
    from dampwise.assess.capacity import Capacity
    from dampwise.diagnostics import Diagnosis
    from dampwise.examples import Example
    from dampwise.study.summary import Summary

MODES_SHOWN = 12


def summary(result: Summary) -> None:
    from dampwise.report.answer import explanation, headline

    print(f"\n{headline(result)}", *explanation(result), sep="\n")
    print(f"\nReport: {Path(result.report).resolve()}")


def checked(result: Checked) -> None:
    print(f"{result.file} is a valid {result.kind}: {result.name}")
    print(
        f"Storeys: {result.storeys}. Mass: {sum(result.floor_masses):,.0f} tonnes. "
        f"Dampers: {result.dampers}, in {result.damper_bays} places that may hold one."
    )


def periods(result: Periods) -> None:
    print_table(
        ["Mode", "Period, s", *(f"Mass, {component}" for component in result.mass_ratios)],
        [
            [mode + 1, f"{period:.4f}", *(f"{ratios[mode]:.1%}" for ratios in result.mass_ratios.values())]
            for mode, period in enumerate(result.periods[:MODES_SHOWN])
        ],
    )
    if len(result.periods) > MODES_SHOWN:
        print(f"--json gives all {len(result.periods)} modes.")


def capacity(result: Capacity) -> None:
    print(f"{result.status}: {result.reason}")
    points = (
        ("Yield", result.yield_displacement, result.yield_shear),
        ("Ultimate", result.ultimate_displacement, result.ultimate_shear),
    )
    rows = [
        [name, f"{roof:.4f}", f"{shear:,.0f}", f"{shear / result.weight:.3f}"] for name, roof, shear in points if shear
    ]
    if rows:
        print_table(["Point", "Roof, m", "Base shear, kN", "Shear / weight"], rows)
    if result.ductility_capacity:
        print(f"Ductility capacity: {result.ductility_capacity:.2f}")


def histories(result: Histories) -> None:
    for analysis in result.analyses:
        stored = " (stored result)" if analysis.cached else ""
        print(f"{analysis.record} x {analysis.scale:g}: {analysis.status}{stored}. {analysis.reason}".strip())
        if analysis.status == "finished":
            _responses(analysis)
        print()


def _responses(analysis: Analysis) -> None:
    assert analysis.peak_drifts and analysis.residual_drifts and analysis.floor_accelerations
    headings = ["Storey", "Drift, %", "Residual, %", "Accel., m/s2"]
    headings += ["Damper, kN", "Stroke, mm"] if analysis.devices else []
    rows = []
    columns = zip(analysis.peak_drifts, analysis.residual_drifts, analysis.floor_accelerations, strict=True)
    for storey, (peak, residual, acceleration) in enumerate(columns, 1):
        row = [str(storey), f"{100 * peak:.3f}", f"{100 * residual:.3f}", f"{acceleration:.2f}"]
        if devices := [device for device in analysis.devices or () if device.storey == storey]:
            row += [f"{max(d.force for d in devices):,.0f}", f"{1000 * max(d.stroke for d in devices):.1f}"]
        rows.append(row)
    print_table(headings, rows[::-1])
    share = f", of which dampers take {analysis.device_share:.0%}" if analysis.devices else ""
    print(f"Roof displacement {analysis.roof_displacement:.4f} m. Base shear {analysis.base_shear:,.0f} kN{share}.")


def examples(result: dict[str, tuple[Example, ...]]) -> None:
    print_table(["Example", "Question"], [[each.name, each.description] for each in result["examples"]], 2)


def example(result: Example) -> None:
    print(*(f"Wrote {file}" for file in result.files), sep="\n")
    print(f'Run it with: dampwise run "{Path(result.files[0]).with_name("study.toml")}"')


def diagnosis(result: Diagnosis) -> None:
    print(f"dampwise {result.dampwise}, Python {result.python}, {result.platform}")
    rows = [[each.name, "ok" if each.ok else "FAILED", each.detail] for each in result.checks]
    print_table(["Check", "Result", "Detail"], rows, 3)
