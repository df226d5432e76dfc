"""A data set's answers in plain sentences."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from bathtub.analysis.analysis import CLOSE, Analysis
from bathtub.assess.rounding import rounding_caution
from bathtub.decide.policies import MOST_LOST
from bathtub.exhibits.numbers import number, p_value, percent

Show = Callable[[pd.Series], str]

# A policy that gains less than this is not worth the trouble.
WORTHWHILE = 0.01
_DISAGREEMENT = 1.5
# An age this many times the oldest in the data is the model's guess alone.
_FAR = 3.0
BEYOND = "†"
_VERDICTS = {
    "bathtub": "The hazard is a bathtub",
    "unimodal": "The hazard rises, then falls",
    "increasing": "The hazard rises with age",
    "decreasing": "The hazard falls with age",
}


def listed(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


class Sentences:
    def __init__(self, analysis: Analysis, unit: str) -> None:
        self.analysis, self.unit = analysis, unit

    @property
    def given(self) -> float:
        return self.analysis.leaders[0].given

    def time(self, value: float) -> str:
        return f"{number(value, 3)} {self.unit}".strip()

    def estimate(self, row: pd.Series) -> str:
        never = row["upper"] == np.inf and row["quantity"] == "replacement_age"
        return f"{self._short(row)} ({number(row['lower'], 3)} to {'never' if never else number(row['upper'], 3)})"

    def shape(self) -> str:
        shape = self.analysis.shape
        if shape.verdict == "undetermined":
            return "The hazard's shape cannot be told from these data."
        turn = ""
        if shape.turn:
            extreme = "lowest" if shape.verdict == "bathtub" else "highest"
            first, last = (number(age, 3) for age in shape.turn)
            turn = f", {extreme} {'near' if first == last else f'between {first} and'} {self.time(shape.turn[1])}"
        return f"{_VERDICTS[shape.verdict]} ({p_value(shape.p_value)}){turn}."

    def in_brief(self, policies: bool) -> list[str]:
        """The verdict, the model and the decisions, a few words each, for the report's first screen."""
        analysis = self.analysis
        brief = [_VERDICTS.get(analysis.shape.verdict, "The hazard's shape cannot be told") + "."]
        if not analysis.leaders:
            return [*brief, "No model can be recommended."]
        family = analysis.leaders[0].fit.family
        rough = ", though it fits only roughly" * analysis.goodness[family.name].rejected
        choice = self.model() if analysis.candidates.empty else f"The recommended model is the {family.label}{rough}."
        brief += ["The times look rounded, which biases these figures."] * bool(rounding_caution(analysis.data))
        brief += [choice, self._b_life(self._short)]
        if policies and not self.given:
            brief.append(self._burn_in_advice(self._short) + ".")
        if policies:
            brief.append(self._given_costs(self._replacement_advice(self._short)) + ".")
        return [*filter(None, brief), *([self.fleet(interval=False)] if analysis.forecasts else [])]

    def _short(self, row: pd.Series) -> str:
        return f"{self.time(row['estimate'])}{BEYOND * bool(row['extrapolated'])}"

    def model(self) -> str:
        analysis = self.analysis
        if not analysis.leaders:
            return f"No model can be recommended. {analysis.ranking['reason'].iloc[0]}"
        family = analysis.leaders[0].fit.family
        if analysis.candidates.empty:
            why = analysis.ranking["caution"].iloc[0]
            return f"No model can be recommended, so the {family.label} is only a rough guide. {why}"
        sentence = f"The recommended model is the {family.label}."
        if analysis.goodness[family.name].rejected:
            table = analysis.ranking
            passing = [n for n in table["family"][table["caution"] == ""] if not analysis.goodness[n].rejected]
            if not passing:
                return (
                    "No family fits well: each candidate fails a goodness-of-fit test. "
                    f"The closest is the {family.label}, so take what follows as rough."
                )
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
        cautions = [rounded] if (rounded := rounding_caution(analysis.data)) else []
        if labels:
            named = [*labels[:3], f"{len(labels) - 3} more"] if len(labels) > 4 else labels
            cautions.append(f"The data cannot tell the {chosen.family.label} apart from the {listed(named)}.")
        if analysis.data.failures < 10:
            cautions.append(
                "With fewer than ten failures, every figure is rough and its interval is likely too narrow."
            )
        seen = analysis.leaders[0].law.cdf(analysis.data.oldest)
        if seen < 0.5:
            cautions.append(
                f"Only {percent(seen)} fail by the oldest age seen, {self.time(analysis.data.oldest)}, "
                f"so the figures marked {BEYOND} rest mostly on the model's form."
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
        if self.given:
            cautions.append(
                f"No unit was watched before {self.time(self.given)}, so all figures are for units that reach that age."
            )
        return cautions

    def lives(self) -> str:
        mean = self.analysis.answer("mean_life")
        life = "infinite under this model" if np.isinf(mean["estimate"]) else self.estimate(mean)
        sentence = f"{self._b_life(self.estimate)} The mean life is {life}.".strip()
        for quantity, at in (("b_life", self._b_percent), ("mean_life", None)):
            if quantity == "b_life" and at is None:
                continue
            values = [self.analysis.answer(quantity, at, i)["estimate"] for i in range(len(self.analysis.leaders))]
            if max(values) > _DISAGREEMENT * min(values):
                what = f"the B{at:g} life" if at else "the mean"
                span = f"{number(min(values), 3)} to {self.time(max(values))}"
                return f"{sentence} The leading models disagree: {what} runs from {span}."
        return sentence

    @property
    def _b_percent(self) -> float | None:
        return min(self.analysis.questions.b_lives, key=lambda value: abs(value - 10), default=None)

    def _b_life(self, show: Show) -> str:
        share = self._b_percent
        if share is None:
            return ""
        row = self.analysis.answer("b_life", share)
        those = f" of the units that reach {self.time(self.given)}" * bool(self.given)
        if np.isinf(row["estimate"]):
            return f"Fewer than {share:g}%{those} ever fail."
        return f"{share:g}%{those} fail by {show(row)}."

    def burns_in(self, leader: int = 0) -> bool:
        before, after = (
            self.analysis.answer(q, leader=leader)["estimate"] for q in ("burn_in_before", "burn_in_after")
        )
        return bool(
            float(after) - float(before)
            > WORTHWHILE * (min(before, 1 - before) if self.analysis.questions.mission else before)
        )

    def _burn_in_advice(self, show: Show) -> str:
        if not self.burns_in():
            return "Do not burn in"
        if self.analysis.answer("burn_in_lost")["estimate"] > MOST_LOST:
            return "No burn-in time is best"
        return f"Burn in for {show(self.analysis.answer('burn_in_time'))}"

    def burn_in(self) -> str:
        if self.given:
            return "No unit was watched from new, so the data cannot say whether burn-in pays."
        mission = self.analysis.questions.mission
        lost, before, after = (
            self.analysis.answer(f"burn_in_{name}")["estimate"] for name in ("lost", "before", "after")
        )
        aim = f"the reliability for a mission of {self.time(mission)}" if mission else "the mean life"
        change = f"{percent(before)} to {percent(after)}" if mission else f"{number(before, 3)} to {self.time(after)}"
        why = f"it costs {percent(lost)} of the units and lifts {aim} from {change}"
        if not self.burns_in():
            why = f"it would improve {aim} by under {WORTHWHILE:.0%}" if lost else f"it would not improve {aim}"
        elif lost > MOST_LOST:
            why = f"the longer a unit has survived, the better {aim}, even after half have failed"
        return f"{self._burn_in_advice(self.estimate)}: {why}.{self._dissent(self.burns_in)}"

    def saving(self, leader: int = 0) -> float:
        planned, failure = self.analysis.costs
        rates = [
            self.analysis.answer(q, failure / planned, leader)["estimate"]
            for q in ("replacement_rate", "run_to_failure_rate")
        ]
        return float(1 - rates[0] / rates[1]) if rates[1] > 0 else 0.0

    def replaces(self, leader: int = 0) -> bool:
        return self.saving(leader) > WORTHWHILE

    @property
    def _replaces_far_off(self) -> bool:
        planned, failure = self.analysis.costs
        age = self.analysis.answer("replacement_age", failure / planned)["estimate"]
        return self.replaces() and age > _FAR * self.analysis.data.oldest

    def _replacement_advice(self, show: Show) -> str:
        planned, failure = self.analysis.costs
        row = self.analysis.answer("replacement_age", failure / planned)
        if self._replaces_far_off:
            return "plan no replacement at the ages seen so far"
        if self.replaces() and row["estimate"] < 1.001 * self.given:
            return f"replace at {self.time(self.given)} or sooner"
        return f"replace at {show(row)}" if self.replaces() else "run to failure"

    def _given_costs(self, advice: str) -> str:
        planned, failure = self.analysis.costs
        if self.analysis.questions.planned_cost is None:
            return f"If a failure costs {failure / planned:g} times a planned replacement, {advice}"
        return advice[0].upper() + advice[1:]

    def replacement(self) -> str:
        why = f"it costs {percent(self.saving())} less than running to failure"
        if self._replaces_far_off:
            why = "the model's best age lies too far beyond the data to be trusted"
        elif not self.replaces():
            why = "planned replacement does not pay"
        return f"{self._given_costs(self._replacement_advice(self.estimate))}: {why}.{self._dissent(self.replaces)}"

    def fleet(self, interval: bool = True) -> str:
        outlook, running = self.analysis.forecasts[0], self.analysis.data.censored
        expected = number(outlook.expected, 3 if outlook.expected > 100 else 2) + BEYOND * outlook.extrapolated
        expected += f" ({number(outlook.lower, 9)} to {number(outlook.upper, 9)})" * interval
        horizon = f"{outlook.horizon:,.10g} {self.unit or 'time unit' + 's' * (outlook.horizon != 1)}"
        return f"Of the {running:,} still running, expect {expected} to fail in the next {horizon}."

    def _dissent(self, acts: Callable[[int], bool]) -> str:
        others = [model.fit.family.label for i, model in enumerate(self.analysis.leaders) if acts(i) != acts(0)]
        return f" The choice of model matters: under the {listed(others)} the advice is the opposite." if others else ""
