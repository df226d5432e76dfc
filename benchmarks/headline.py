"""How often the headline's 95% intervals cover, how wide they are, and how good its advice is.

    .venv/bin/python benchmarks/headline.py [--samples 6] [--tuning] [--release FOLDER] [--real FILE[:TIME] ...]

Each sample goes through `bathtub.analyse` with its defaults, as a user's would. `--release` names the src folder of
release 276bd6f, whose recommended family then answers the lightly censored samples too. `--real` names large data sets,
from which small samples are drawn; their truth is the whole set's own survival curve.
"""

import argparse
import os
import pickle
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from known_laws import AGES, REPORTED, SCHEMES, TUNING, Law, observe

import bathtub

FAILURES = (5, 15, 50, 200)
COSTS = {"planned_cost": 1, "failure_cost": 5}
# Advice against a policy is wrong if the best one would gain more than this, as the report says that it would not.
NEGLIGIBLE = 0.02


def samples(laws: dict[str, Law], count: int, schemes=SCHEMES) -> Iterator[tuple[dict, Law, tuple]]:
    """A sample with no failure has only bounds, so it is drawn again."""
    for number in range(count):
        for i, (name, law) in enumerate(laws.items()):
            for scheme in schemes:
                for failures in FAILURES:
                    random = np.random.default_rng([number, i, SCHEMES.index(scheme), failures])
                    while not (sample := observe(law, scheme, failures, random))[0].failures:
                        pass
                    yield {"number": number, "law": name, "scheme": scheme, "failures": failures}, law, sample


def true_costs(law: Law, age: float) -> tuple[float, float, float]:
    """The true cost of replacing at an age, of running to failure, and of the best policy."""
    survival, area = law.areas()
    rates = (COSTS["planned_cost"] * survival + COSTS["failure_cost"] * (1 - survival)) / area
    return np.interp(age, AGES, rates), rates[-1], rates.min()


def intervals(table: pd.DataFrame, law: Law, sample: tuple) -> Iterator[dict]:
    _, ages, lives = sample
    for row in table.itertuples():
        name = row.quantity
        if name == "b_life":
            name, truth = f"B{row.at:g}", law.age_at(-np.log1p(-row.at / 100))
        elif name == "mean_life" and law.has_mean:
            truth = law.areas()[1][-1]
        elif name == "reliability":
            truth = np.exp(-law.cumulative(row.at))
        elif name == "expected_failures":
            name, truth = "forecast", (lives <= ages + row.at).sum()
        else:
            continue
        with np.errstate(all="ignore"):
            width = np.log(np.divide(row.upper, row.lower))
        yield {"quantity": name, "beyond": row.extrapolated, "covers": row.lower <= truth <= row.upper, "width": width}


def judged(advice: pd.DataFrame, law: Law) -> Iterator[dict]:
    """Both policies are judged by the mean life, and so cannot be where there is none."""
    if not law.has_mean:
        return
    survival, area = law.areas()
    with np.errstate(all="ignore"):
        lifts = (1 - area / area[-1]) / survival - 1
    for row in advice.itertuples():
        if row.policy == "burn_in":
            gain, best, regret = np.interp(row.age, AGES, lifts), lifts[survival >= 0.5].max(), np.nan
        else:
            cost, passive, least = true_costs(law, row.age)
            gain, best, regret = 1 - cost / passive, 1 - least / passive, cost / least - 1
        wrong = gain <= 0 if row.verdict == "do" else best > NEGLIGIBLE
        firm = row.verdict != "cannot_tell"
        yield {"quantity": row.policy, "firm": firm, "wrong": wrong if firm else np.nan, "regret": regret}


def headline(laws: dict[str, Law], count: int) -> pd.DataFrame:
    rows = []
    for case, law, sample in samples(laws, count):
        analysis = bathtub.analyse(sample[0], **COSTS)
        rows += [case | row for row in (*intervals(analysis.headline, law, sample), *judged(analysis.advice, law))]
        ages = sample[0].oldest * np.array([0.2, 0.5, 0.8])
        for age, band in analysis.bands(ages).iterrows():
            covers = band["hazard_lower"] <= law.hazard(age) <= band["hazard_upper"]
            rows.append(case | {"quantity": "hazard", "beyond": False, "covers": covers})
    return pd.DataFrame(rows).astype({"covers": float, "firm": float, "wrong": float})


def recommended_family(laws: dict[str, Law], count: int) -> pd.DataFrame:
    """What release 276bd6f reported: the recommended family's own answers."""
    rows = []
    for case, law, sample in samples(laws, count, SCHEMES[:1]):
        table = bathtub.compare(sample[0])
        answers = table.fits[table["family"][table["recommended"].idxmax()]].decisions(**COSTS)
        cost, _, least = true_costs(law, answers.set_index("quantity")["estimate"]["replacement_age"])
        rows += [case | row for row in intervals(answers, law, sample) if row["quantity"].startswith("B")]
        rows += [case | {"quantity": "replacement", "regret": cost / least - 1}] * law.has_mean
    return pd.DataFrame(rows).astype({"covers": float})


def seconds(function) -> float:
    """For 60 units, once the formulas are compiled."""
    data = [observe(law, SCHEMES[0], 42, np.random.default_rng(1))[0] for law in REPORTED.values()]
    function(data[0])
    start = time.process_time()
    for each in data:
        function(each)
    return (time.process_time() - start) / len(data)


def real(sources: list[str], count: int) -> pd.DataFrame:
    """B5, B10 and B20 from 40 and from 200 of each file's units, where the whole file reaches them."""
    rows = []
    for i, source in enumerate(sources):
        path, _, column = source.partition(":")
        whole = bathtub.read(path, **({"time": column} if column else {}))
        curve = bathtub.survival_curve(whole)
        for size in (40, 200):
            for number in range(count):
                random = np.random.default_rng([i, size, number])
                counts = random.multinomial(size, whole.count / whole.n)
                data = bathtub.Lifetimes.between(
                    *(ends[counts > 0] for ends in (whole.lower, whole.upper)),
                    entry=whole.entry[counts > 0],
                    count=counts[counts > 0],
                )
                if data.failures:
                    rows += [{"file": Path(path).name, "units": size} | row for row in against_curve(data, curve)]
    return pd.DataFrame(rows)


def against_curve(data: bathtub.Lifetimes, curve) -> Iterator[dict]:
    """If every unit entered late in life, the answers are for a unit that reaches the first age of entry."""
    first = data.entry.min() if data.entry.min() > 0.1 * data.oldest else 0.0
    survival = curve.survival / np.append(1.0, curve.survival)[np.searchsorted(curve.time, first, "right")]
    table = bathtub.analyse(data, b_lives=[5, 10, 20], policies=False).headline
    for row in table[table["quantity"] == "b_life"].itertuples():
        step = np.searchsorted(-survival, row.at / 100 - 1)
        if step < len(survival):
            # Where the file gives intervals, the truth is known only to lie within one.
            yield {
                "beyond": row.extrapolated,
                "covers": row.lower <= curve.time[step] and curve.start[step] <= row.upper,
            }


def show(title: str, table: pd.DataFrame | pd.Series) -> None:
    print(f"\n{title}\n{table.round(3).to_string()}", flush=True)


def report(rows: pd.DataFrame) -> None:
    checked = rows.dropna(subset="covers").astype({"beyond": bool})
    show(
        "Coverage, by whether the answer is extrapolated",
        checked.pivot_table("covers", "quantity", "beyond", ["mean", "count"], margins=True),
    )
    for name, part in checked.groupby("beyond"):
        where = "beyond" if name else "within"
        show(f"Coverage {where} the ages seen", part.pivot_table("covers", "law", "failures", margins=True))
        show("The same, by scheme", part.pivot_table("covers", "scheme", "failures", margins=True))
    lives = checked[checked["quantity"].str.startswith("B") & ~checked["beyond"]]
    show("Coverage of B-lives alone", lives.pivot_table("covers", "law", "failures", margins=True))
    show("Coverage of each B-life", lives.pivot_table("covers", "law", "quantity", margins=True))
    advice = rows.dropna(subset="firm")
    show("Advice", advice.groupby(["quantity", "failures"])[["firm", "wrong"]].mean())
    show("Firm advice that is wrong", advice.groupby("quantity")["wrong"].agg(["mean", "count"]))
    show("Cost over the best policy", advice.pivot_table("regret", "scheme", "failures", margins=True))


def compare_with(release: str, rows: pd.DataFrame) -> None:
    command = [sys.executable, __file__, *sys.argv[1:], "--as-release"]
    old, wait = pickle.loads(subprocess.check_output(command, env=os.environ | {"PYTHONPATH": release}))
    both = rows.merge(old, on=["number", "law", "scheme", "failures", "quantity"], suffixes=("", "_release"))
    both["wider"] = both["width"] / both["width_release"]
    show("Width over the release's", both.pivot_table("wider", "quantity", "failures", "median", margins=True))
    show("Coverage, beside the release's", both.groupby("quantity")[["covers", "covers_release"]].mean().dropna())
    show("Cost over the best policy", both.pivot_table(["regret", "regret_release"], "failures", margins=True))
    print(f"\nOn 60 units, analyse takes {seconds(bathtub.analyse) / wait:.2f} times as long as the release's compare.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=6, help="for each law, scheme and size")
    parser.add_argument("--tuning", action="store_true", help="the laws on which the method's constants were chosen")
    parser.add_argument("--rows", help="a CSV file for every interval and verdict; if it exists, it is read instead")
    parser.add_argument("--release")
    parser.add_argument("--real", nargs="+", help="run these in place of the known laws")
    parser.add_argument("--as-release", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    laws = TUNING if options.tuning else REPORTED
    if options.as_release:
        sys.stdout.buffer.write(pickle.dumps((recommended_family(laws, options.samples), seconds(bathtub.compare))))
    elif options.real:
        rows = real(options.real, options.samples)
        for beyond, part in rows.groupby("beyond"):
            show(
                f"Extrapolated: {beyond}", part.pivot_table("covers", "file", "units", ["mean", "count"], margins=True)
            )
    else:
        kept = options.rows and Path(options.rows).exists()
        rows = pd.read_csv(options.rows) if kept else headline(laws, options.samples)
        if options.rows and not kept:
            rows.to_csv(options.rows, index=False)
        report(rows)
        if options.release:
            compare_with(options.release, rows)


if __name__ == "__main__":
    main()
