"""A study's answer in plain words, for the report and the terminal alike."""

from dampwise.study.summary import Decision, Summary

HEADLINES = {
    "pays": "The dampers pay for themselves.",
    "does_not_pay": "The dampers do not pay for themselves.",
    "undetermined": "These analyses cannot tell whether the dampers pay.",
    "no_dampers_needed": "The frame meets its drift target without dampers.",
}


def _rounded(amount: float) -> float:
    """Three figures, since more would claim a precision that the method lacks."""
    return float(f"{amount:.3g}")


def shown_net_benefit(decision: Decision) -> float | None:
    """The difference of the saving and the cost as they are printed, so that the three figures add up."""
    return None if decision.savings is None else _rounded(decision.savings) - _rounded(decision.damper_cost)


def money(amount: float, currency: str) -> str:
    rounded = _rounded(amount)
    digits = f"{rounded:,.0f}" if abs(rounded) >= 100 else f"{rounded:g}"
    return f"{digits.replace('-', '−')} {currency}".strip()


def headline(summary: Summary) -> str:
    return HEADLINES[summary.decision.verdict]


def explanation(summary: Summary) -> list[str]:
    decision, basis, sizing = summary.decision, summary.basis, summary.sizing
    if decision.verdict == "no_dampers_needed":
        assert sizing is not None and sizing.bare_drift is not None
        return [
            f"Its mean storey drift in the {sizing.return_period:g}-year earthquake is {sizing.bare_drift:.2%}, and "
            f"the target is {sizing.target_drift:.2%}. Lower the target to see what dampers would cost and save."
        ]

    def amount(value: float) -> str:
        return money(value, summary.currency)

    count = len(summary.dampers)
    dampers = f"The {count} dampers along {basis.direction}" if count > 1 else f"The damper along {basis.direction}"
    other_direction = ", and as many across," if basis.damper_prices.directions == 2 else ""
    share = decision.damper_cost / basis.exposure.building
    sentences = [
        f"{dampers}{other_direction} would cost {amount(decision.damper_cost)}, or {share:.1%} of the building."
    ]

    period = f"Over {basis.horizon:g} years they would"
    net = shown_net_benefit(decision)
    if decision.savings is None or net is None:
        low, high = decision.savings_bounds
        return [*sentences, f"{period} save between {amount(low)} and {amount(high)} in earthquake losses."]
    effect = "save {} in" if decision.savings >= 0 else "add {} to"
    sentences.append(
        f"{period} {effect.format(amount(abs(decision.savings)))} expected earthquake losses, in present value."
    )
    outcome = "a gain" if net > 0 else "a loss"
    sentences.append(f"That leaves {outcome} of {amount(abs(net))}." if net else "The two are all but equal.")
    if decision.savings > 0:
        sentences.append(
            f"Each {summary.currency} spent on them returns {decision.savings / decision.damper_cost:.2f}."
        )
    return sentences
