"""The recommended model, the lives that it gives, and the cautions that go with them."""

import math
from collections.abc import Iterator

from bathtub.analysis.sections import Numbers
from bathtub.exhibits.numbers import number, percent
from bathtub.report.sections import Part, Presentation
from bathtub.report.wording import BEYOND, age, answer, leader_labels, listed, time

_MOST_NAMED = 4


def write(numbers: Numbers, presentation: Presentation) -> Part:
    if not numbers["leaders"]:
        none = "No model can be recommended."
        return Part(answers=[f"{none} {numbers['fits']['reason'].iloc[0]}"], brief=[none])
    unit = presentation.unit
    brief = ["The times look rounded, which biases these figures."] if numbers["doubts"]["rounding"] else []
    brief += [_model_in_brief(numbers), _b_life(numbers, unit, interval=False)]
    return Part(
        answers=[_model(numbers), _lives(numbers, unit)],
        brief=list(filter(None, brief)),
        cautions=list(_cautions(numbers, unit)),
    )


def _model(numbers: Numbers) -> str:
    choice, label = numbers["choice"], leader_labels(numbers)[0]
    if not choice["recommended"]:
        why = numbers["fits"]["caution"].iloc[0]
        return f"No model can be recommended, so the {label} is only a rough guide. {why}"
    sentence = f"The recommended model is the {label}."
    if not choice["rejected"]:
        return sentence
    if not choice["passing"]:
        return (
            "No family fits well: each candidate fails a goodness-of-fit test. "
            f"The closest is the {label}, so take what follows as rough."
        )
    other = numbers["labels"][choice["passing"][0]]
    return f"{sentence} It fails a goodness-of-fit test that the {other} passes, so take what follows as rough."


def _model_in_brief(numbers: Numbers) -> str:
    if numbers["choice"]["recommended"] and numbers["choice"]["rejected"]:
        return f"The recommended model is the {leader_labels(numbers)[0]}, though it fits only roughly."
    return _model(numbers)


def _lives(numbers: Numbers, unit: str) -> str:
    mean = answer(numbers, "mean_life")
    life = "infinite under this model" if math.isinf(mean["estimate"]) else age(mean, unit)
    sentence = f"{_b_life(numbers, unit)} The mean life is {life}.".strip()
    if spread := numbers["lives"]["disagreement"]:
        what = f"the B{spread['at']:g} life" if spread["at"] else "the mean"
        span = f"{number(spread['least'], 3)} to {time(spread['most'], unit)}"
        return f"{sentence} The leading models disagree: {what} runs from {span}."
    return sentence


def _b_life(numbers: Numbers, unit: str, interval: bool = True) -> str:
    share, given = numbers["lives"]["percent"], numbers["choice"]["given"]
    if share is None:
        return ""
    row = answer(numbers, "b_life", share)
    those = f" of the units that reach {time(given, unit)}" if given else ""
    if math.isinf(row["estimate"]):
        return f"Fewer than {share:g}%{those} ever fail."
    return f"{share:g}%{those} fail by {age(row, unit, interval)}."


def _cautions(numbers: Numbers, unit: str) -> Iterator[str]:
    doubts, label = numbers["doubts"], leader_labels(numbers)[0]
    if doubts["rounding"]:
        yield doubts["rounding"]
    if close := [numbers["labels"][name] for name in numbers["choice"]["close"]]:
        if len(close) > _MOST_NAMED:
            close = [*close[: _MOST_NAMED - 1], f"{len(close) - _MOST_NAMED + 1} more"]
        yield f"The data cannot tell the {label} apart from the {listed(close)}."
    if doubts["few_failures"]:
        yield "With fewer than ten failures, every figure is rough and its interval is likely too narrow."
    if doubts["mostly_unseen"]:
        yield (
            f"Only {percent(doubts['share_seen'])} fail by the oldest age seen, {time(doubts['oldest'], unit)}, "
            f"so the figures marked {BEYOND} rest mostly on the model's form."
        )
    if numbers["shape"]["verdict"] == "bathtub" and doubts["no_bathtub"]:
        own = doubts["model_shape"]
        yield f"The data show a bathtub, but this model's hazard is {own}: check it against the hazard plot."
    if not doubts["scalable"]:
        yield f"The {label} family has no scale, so its fit holds for this unit of time only."
    if given := numbers["choice"]["given"]:
        yield f"No unit was watched before {time(given, unit)}, so all figures are for units that reach that age."
