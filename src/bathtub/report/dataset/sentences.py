"""A data set's answers in plain sentences."""

import numpy as np
import pandas as pd

from bathtub.exhibits.numbers import number
from bathtub.report.dataset.analysis import CLOSE, Analysis

# A policy that gains less than this is not worth the trouble.
WORTHWHILE = 0.01
BEYOND = "†"
_VERDICTS = {
    "bathtub": "The hazard is a bathtub",
    "unimodal": "The hazard rises, then falls",
    "increasing": "The hazard rises with age",
    "decreasing": "The hazard falls with age",
}


def listed(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def p_value(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.2g}"


def percent(share: float) -> str:
    """To two digits of the share or of its complement, whichever is nearer its limit."""
    if np.isnan(share):
        return "–"
    gap = min(share, 1 - share)
    if gap < 1e-6:
        return f"{100 * share:.0f}%"
    return f"{100 * share:.{max(0, -1 - int(np.floor(np.log10(gap))))}f}%"


class Sentences:
    def __init__(self, analysis: Analysis, unit: str) -> None:
        self.analysis, self.unit = analysis, unit

    def time(self, value: float) -> str:
        return f"{number(value, 3)} {self.unit}".strip()

    def estimate(self, row: pd.Series) -> str:
        interval = f"{number(row['lower'], 3)} to {'never' if row['upper'] == np.inf and row['quantity'] == 'replacement_age' else number(row['upper'], 3)}"
        return f"{self.time(row['estimate'])}{BEYOND * bool(row['extrapolated'])} ({interval})"

    def shape(self) -> str:
        shape = self.analysis.shape
        if shape.verdict == "undetermined":
            return f"The hazard's shape cannot be told from these data. {shape.reason}"
        turn = ""
        if shape.turn:
            extreme = "lowest" if shape.verdict == "bathtub" else "highest"
            turn = f", {extreme} between {number(shape.turn[0], 3)} and {self.time(shape.turn[1])}"
        return f"{_VERDICTS[shape.verdict]} ({p_value(shape.p_value)}){turn}."

    def model(self) -> str:
        analysis = self.analysis
        if not analysis.leaders:
            why = analysis.ranking["reason" if analysis.ranking["status"].iloc[0] == "none" else "caution"].iloc[0]
            return f"No model can be recommended. {why}"
        family = analysis.leaders[0].fit.family
        sentence = f"The recommended model is the {family.label}."
        if analysis.goodness[family.name].rejected:
            table = analysis.ranking
            passing = [n for n in table["family"][table["caution"] == ""] if not analysis.goodness[n].rejected]
            if not passing:
                return f"No family fits well: each candidate fails a goodness-of-fit test. The closest is the {family.label}, so take what follows as rough."
            other = analysis.by_name[passing[0]].family.label
            return f"{sentence} It fails a goodness-of-fit test that the {other} passes, so take what follows as rough."
        return sentence

    def cautions(self) -> list[str]:
        analysis = self.analysis
        if not analysis.leaders:
            return []
        chosen, table = analysis.leaders[0].fit, analysis.candidates
        close = table["family"][(table["aic"] <= chosen.aic + CLOSE) & ~table["recommended"]]
        labels = [analysis.by_name[name].family.label for name in close]
        cautions = []
        if labels:
            named = [*labels[:3], f"{len(labels) - 3} more"] if len(labels) > 4 else labels
            cautions.append(f"The data cannot tell the {chosen.family.label} apart from the {listed(named)}.")
        if analysis.data.failures < 10:
            cautions.append(
                "With fewer than ten failures, every figure is rough and its interval is likely too narrow."
            )
        own = chosen.distribution.continuous.hazard_shape().name
        if analysis.shape.verdict == "bathtub" and own in ("constant", "increasing", "decreasing", "unimodal"):
            cautions.append(
                f"The data show a bathtub, but this model's hazard is {own}: check it against the hazard plot."
            )
        if not chosen.family.scalable:
            cautions.append(
                f"The {chosen.family.label} family has no scale, so its fit holds for this unit of time only."
            )
        if analysis.data.entry.min() > 0:
            cautions.append(
                f"No unit was watched before age {self.time(analysis.data.entry.min())}; earlier life is extrapolated."
            )
        return cautions

    def lives(self) -> str:
        b_lives, answer = self.analysis.questions.b_lives, self.analysis.answer
        mean = answer("mean_life")
        life = (
            "The mean life is infinite under this model."
            if np.isinf(mean["estimate"])
            else f"The mean life is {self.estimate(mean)}."
        )
        if not b_lives:
            return life
        share = min(b_lives, key=lambda value: abs(value - 10))
        if np.isinf(answer("b_life", share)["estimate"]):
            return f"Fewer than {share:g}% ever fail under this model."
        return f"{share:g}% fail by {self.estimate(answer('b_life', share))}. {life}"

    def burns_in(self, leader: int = 0) -> bool:
        before, after = (
            self.analysis.answer(q, leader=leader)["estimate"] for q in ("burn_in_before", "burn_in_after")
        )
        return bool(
            after - before > WORTHWHILE * (min(before, 1 - before) if self.analysis.questions.mission else before)
        )

    def burn_in(self) -> str:
        answer, mission = self.analysis.answer, self.analysis.questions.mission
        time, lost = answer("burn_in_time"), answer("burn_in_lost")["estimate"]
        before, after = answer("burn_in_before")["estimate"], answer("burn_in_after")["estimate"]
        aim = f"the reliability for a mission of {self.time(mission)}" if mission else "the mean life"
        doubt = self._dissent([self.burns_in(i) for i in range(len(self.analysis.leaders))])
        if not self.burns_in():
            return f"Do not burn in: it would {'improve ' + aim + ' by under 1%' if time['estimate'] else 'not improve ' + aim}.{doubt}"
        if lost > 0.499:
            return f"No burn-in time is best: the longer a unit has survived, the better {aim}, even after half have failed.{doubt}"
        change = f"{percent(before)} to {percent(after)}" if mission else f"{number(before, 3)} to {self.time(after)}"
        return f"Burn in for {self.estimate(time)}: it costs {percent(lost)} of the units and lifts {aim} from {change}.{doubt}"

    def saving(self, leader: int = 0) -> float:
        planned, failure = self.analysis.costs
        rates = [
            self.analysis.answer(q, failure / planned, leader)["estimate"]
            for q in ("replacement_rate", "run_to_failure_rate")
        ]
        return float(1 - rates[0] / rates[1]) if rates[1] > 0 else 0.0

    def replacement(self) -> str:
        planned, failure = self.analysis.costs
        doubt = self._dissent([self.saving(i) > WORTHWHILE for i in range(len(self.analysis.leaders))])
        advice = "run to failure: planned replacement does not pay"
        if self.saving() > WORTHWHILE:
            age = self.estimate(self.analysis.answer("replacement_age", failure / planned))
            advice = f"replace at {age}: it costs {percent(self.saving())} less than running to failure"
        if self.analysis.questions.planned_cost is None:
            return f"If a failure costs {failure / planned:g} times a planned replacement, {advice}.{doubt}"
        return f"{advice[0].upper()}{advice[1:]}.{doubt}"

    def fleet(self) -> str:
        outlook, running = self.analysis.forecasts[0], self.analysis.data.censored
        return (
            f"Of the {running:,} still running, expect {number(outlook.expected, 3 if outlook.expected > 10 else 2)}"
            f"{BEYOND * outlook.extrapolated} to fail in the next {self.time(outlook.horizon)}{' time units' * (not self.unit)} "
            f"({number(outlook.lower, 9)} to {number(outlook.upper, 9)})."
        )

    def _dissent(self, acts: list[bool]) -> str:
        others = [m.fit.family.label for m, act in zip(self.analysis.leaders, acts, strict=True) if act != acts[0]]
        return (
            f" The choice of model matters here: under the {listed(others)} the advice is the opposite."
            if others
            else ""
        )
