"""Advice on burn-in and on planned replacement."""

from collections.abc import Sequence

from bathtub.analysis.sections import Numbers
from bathtub.exhibits import Figure, Heading
from bathtub.exhibits.numbers import number, percent
from bathtub.report.sections import Part, Presentation
from bathtub.report.wording import age, answer, leader_labels, listed, time


def write(numbers: Numbers, presentation: Presentation) -> Part:
    if not numbers["leaders"]:
        return Part()
    unit = presentation.unit
    replacement, brief = _replacement(numbers, unit), f"{_replacement_advice(numbers, unit, interval=False)}."
    if "burn_in" not in numbers:
        unknown = "No unit was watched from new, so the data cannot say whether burn-in pays."
        return Part(answers=[unknown, replacement], brief=[brief])
    figure = Figure(
        "policies",
        "What burn-in gains, and what planned replacement costs when a failure costs "
        f"{numbers['replacement']['ratio']:.3g} times as much. A dot is a model's best choice; grey ages lie beyond "
        "the data.",
        "The gain from burn-in against its length, and the cost of planned replacement against its age.",
    )
    return Part(
        [Heading("What should be done?"), figure],
        [_burn_in(numbers, unit), replacement],
        [f"{_burn_in_advice(numbers, unit, interval=False)}.", brief],
    )


def _burn_in_advice(numbers: Numbers, unit: str, interval: bool = True) -> str:
    if not numbers["burn_in"]["pays"][0]:
        return "Do not burn in"
    if numbers["burn_in"]["endless"]:
        return "No burn-in time is best"
    return f"Burn in for {age(answer(numbers, 'burn_in_time'), unit, interval)}"


def _burn_in(numbers: Numbers, unit: str) -> str:
    verdict, mission = numbers["burn_in"], numbers["questions"]["mission"]
    lost, before, after = (answer(numbers, f"burn_in_{name}")["estimate"] for name in ("lost", "before", "after"))
    aim = f"the reliability for a mission of {time(mission, unit)}" if mission else "the mean life"
    change = f"{percent(before)} to {percent(after)}" if mission else f"{number(before, 3)} to {time(after, unit)}"
    why = f"it costs {percent(lost)} of the units and lifts {aim} from {change}"
    if not verdict["pays"][0]:
        why = f"it would improve {aim} by under {verdict['least_gain']:.0%}" if lost else f"it would not improve {aim}"
    elif verdict["endless"]:
        why = f"the longer a unit has survived, the better {aim}, even after half have failed"
    return f"{_burn_in_advice(numbers, unit)}: {why}.{_dissent(numbers, verdict['pays'])}"


def _replacement_advice(numbers: Numbers, unit: str, interval: bool = True) -> str:
    verdict = numbers["replacement"]
    if not verdict["pays"][0]:
        advice = "run to failure"
    elif verdict["far_off"]:
        advice = "plan no replacement at the ages seen so far"
    elif verdict["overdue"]:
        advice = f"replace at {time(numbers['choice']['given'], unit)} or sooner"
    else:
        advice = f"replace at {age(answer(numbers, 'replacement_age', verdict['ratio']), unit, interval)}"
    if numbers["questions"]["planned_cost"] is None:
        return f"If a failure costs {verdict['ratio']:g} times a planned replacement, {advice}"
    return advice[0].upper() + advice[1:]


def _replacement(numbers: Numbers, unit: str) -> str:
    verdict = numbers["replacement"]
    if not verdict["pays"][0]:
        why = "planned replacement does not pay"
    elif verdict["far_off"]:
        why = "the model's best age lies too far beyond the data to be trusted"
    else:
        why = f"it costs {percent(verdict['saving'])} less than running to failure"
    return f"{_replacement_advice(numbers, unit)}: {why}.{_dissent(numbers, verdict['pays'])}"


def _dissent(numbers: Numbers, pays: Sequence[bool]) -> str:
    others = [label for label, verdict in zip(leader_labels(numbers), pays, strict=True) if verdict != pays[0]]
    return f" The choice of model matters: under the {listed(others)} the advice is the opposite." if others else ""
