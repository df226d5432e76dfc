"""A user's program, written against release 276bd6f. Never bring it up to date: it is the promise.

Each part returns plain data, which `record.py` has stored from that release in expected.json. Numbers that come from
random draws are left out, and so is the wording of messages. It runs in a folder that holds a copy of study/.
"""

import contextlib
import inspect
import io
import json
import re
from pathlib import Path

import numpy as np
import pandas as pd

import bathtub
from bathtub.cli import main
from bathtub.inference import estimators

COLUMNS = {"time": "hours", "status": "state", "group": "supplier"}
CONTINUOUS = """exponential weibull lognormal loglogistic gamma gompertz chen modified_weibull reduced_modified_weibull
    modified_weibull_extension additive_weibull exponentiated_weibull weibull_mixture quadratic_hazard hjorth
    haupt_schabe generalised_lomax inverse_gaussian inverse_weibull"""
DISCRETE = "quadratic_hazard exponential_quadratic hjorth waring power_law inverse_rayleigh competing_risk"
FIT_COLUMNS = ["k", "loglik", "aic", "aicc", "bic", "status", "delta_aic"]


def pumps():
    return bathtub.read("pumps.csv", **COLUMNS)


def fields(thing, names):
    return {name: getattr(thing, name) for name in names.split()}


def present(thing, names):
    return dict.fromkeys(fields(thing, names), True)


def table(frame, pinned=()):
    """Where each column is, and the values of those that owe nothing to chance."""
    places = {name: place for place, name in enumerate(frame.columns)}
    return {"places": places, "values": {name: frame[name].to_dict() for name in pinned}}


def rows(data):
    return fields(data, "n failures censored cells lower upper entry count")


def data():
    frame = pd.DataFrame({"a": [3, 5, 9], "b": ["x", "y", "x"], "c": [2, 1, 4], "d": [0, 1, 2]})
    return {
        "file": fields(pumps(), "n failures censored") | {"groups": list(pumps().groups)},
        "frame": rows(bathtub.read(frame, time="a", status="b", failed="x", count=3, entry="d", cells="ceil")),
        "typed": rows(bathtub.Lifetimes([120, 340, 500], failed=[1, 1, 0], count=[1, 2, 7], entry=[0, 10, 20])),
        "cycles": rows(bathtub.Lifetimes([0, 2, 3, 5, 8], cells="floor")),
        "inspected": rows(bathtub.Lifetimes.between([0, 25, 50], [25, 50, float("inf")], count=[9, 4, 2])),
        "to_frame": table(pumps().to_frame()),
        "error": issubclass(bathtub.InputError, ValueError),
    }


def judging():
    fleet = pumps()
    comparison = bathtub.compare(fleet, ["exponential", "weibull", "additive_weibull"])
    return {
        "shape": present(bathtub.shape(fleet, seed=1), "verdict p_value turn reason note"),
        "difference": fields(bathtub.difference(fleet.groups), "statistic degrees p_value"),
        "survival": fields(bathtub.survival_curve(fleet), "time survival lower upper"),
        "hazard": fields(bathtub.hazard_curve(fleet), "edges hazard"),
        "ttt": fields(bathtub.ttt_curve(fleet), "share scaled"),
        "compare": table(comparison, ["family", "recommended", "weight", *FIT_COLUMNS]),
        "p_values": table(bathtub.compare(fleet, ["weibull"], resamples=9, seed=2)),
        "fits": {name: fit.params for name, fit in comparison.fits.items()},
        "shown": [
            ("<table" in thing._repr_html_(), hasattr(thing.plot(), "savefig"))
            for thing in (comparison, comparison.fits["weibull"])
        ],
    }


def a_fit():
    fit = bathtub.fit(pumps(), "weibull")
    bootstraps = [fit.bootstrap(9, seed=1, method=method) for method in ("resampling", "parametric")]
    return {
        "is": isinstance(fit, bathtub.Fit),
        "fit": fields(fit, "params loglik aic aicc bic k status reason standard_errors values"),
        "covariance": fit.covariance.to_dict(),
        "intervals": [fit.intervals(method=method, level=0.9).to_dict() for method in ("profile", "wald")],
        "bootstrap": [(table(b.estimates), len(b.estimates), b.failed, table(b.intervals())) for b in bootstraps],
        "goodness": table(fit.goodness(resamples=9), ["statistic"]),
    }


def distributions():
    law = bathtub.family("additive_weibull")(shape1=0.5, scale1=90, shape2=4, scale2=20)
    whole = bathtub.fit(bathtub.Lifetimes([0, 2, 3, 5, 8], cells="floor"), "weibull").distribution
    both = "sf cdf hazard cumulative_hazard mean_residual_life"

    def described(law, density):
        return (
            {name: method([1, 4]) for name, method in fields(law, f"{both} {density}").items()}
            | {name: method(0.3) for name, method in fields(law, "ppf isf").items()}
            | {name: method() for name, method in fields(law, "mean var std median").items()}
            | {"moment": law.moment(3), "rvs": len(law.rvs(5)), "shape": law.hazard_shape().name}
        )

    return {
        "continuous": described(law, "pdf"),
        "turn": law.hazard_shape().change_points,
        "cells": described(whole, "pmf"),
        "behind": whole.continuous.sf(2.5),
    }


def deciding():
    fit = bathtub.fit(pumps(), "additive_weibull")
    questions = {"b_lives": [10], "ages": [900], "planned_cost": 400, "failure_cost": 2500, "mission": 200}
    outlook = fit.forecast(horizon=100, resamples=9)
    return {
        "decisions": table(fit.decisions(**questions, resamples=9), ["quantity", "at", "estimate"]),
        "bands": table(fit.bands([500, 1000], resamples=9)),
        "forecast": present(outlook, "expected lower upper horizon extrapolated") | {"units": table(outlook.units)},
        "replacement": fields(
            bathtub.replacement(fit.distribution, planned_cost=1, failure_cost=5), "age cost_rate run_to_failure_rate"
        ),
        "burn_in": fields(bathtub.burn_in(fit.distribution), "time before after lost at_limit"),
    }


def families():
    scale = {"parameters": {"s": "positive"}}
    definitions = {
        "cumulative_hazard": ("(t/s)^2", scale),
        "survival": ("exp(-(t/s)**k)", {"parameters": {"s": "positive", "k": [0, 9]}}),
        "hazard": ("exp(m)", {"parameters": {"m": "real"}}),
        "discrete_hazard": ("1/(2 + s)", scale),
        "ttt": ("u + a*u*(1 - u)", {"parameters": {"a": [0, 1]}}),
        "mixture": (["exponential", "weibull"], {}),
        "series": (["exponential", "weibull"], {}),
        "over_survival": ("exponential", {"discrete": False}),
        "limited_failure": ("exponential", {}),
        "failure_free": ("exponential", {}),
    }
    typed = {}
    for key, (value, more) in definitions.items():
        family = bathtub.family(f"promised_{key}", **{key: value}, **more)
        typed[key] = family(**dict.fromkeys(family.names, 0.5)).sf(1), family.names
    names = [*CONTINUOUS.split(), *(f"discrete_{name}" for name in DISCRETE.split())]
    return {
        "built in": {name: bathtub.family(name).names for name in names},
        "typed": typed,
        "fitted by name": bathtub.fit(pumps(), "promised_survival").loglik,
    }


def other_estimators():
    weibull, found = bathtub.family("weibull"), {}
    for method in ("ml", "least_squares", "quantiles", "spacings"):
        resampled = estimators.bootstrap(pumps(), weibull, method, 9, 1)
        found[method] = {
            "estimate": estimators.estimate(pumps(), weibull, method),
            "bootstrap": (table(resampled.estimates), len(resampled.estimates), resampled.failed),
            "intervals": [table(resampled.intervals(kind)) for kind in ("percentile", "pivotal", "normal")],
        }
    return found


def signatures():
    """Each parameter's name and default, and its place if it can be given by position."""
    fit = bathtub.fit(pumps(), "exponential")
    public = (
        "burn_in compare difference family fit hazard_curve read replacement shape survival_curve ttt_curve Lifetimes"
    )
    functions = fields(bathtub, public) | {"between": bathtub.Lifetimes.between}
    functions |= {f"Fit.{k}": v for k, v in fields(fit, "intervals bootstrap goodness bands forecast plot").items()}
    functions |= {f"estimators.{k}": v for k, v in fields(estimators, "estimate bootstrap").items()}
    found = {"__all__": dict.fromkeys(bathtub.__all__, True)}
    for name, function in functions.items():
        found[name] = {}
        for place, parameter in enumerate(inspect.signature(function).parameters.values()):
            if parameter.kind not in (parameter.VAR_KEYWORD, parameter.VAR_POSITIONAL):
                about = found[name][parameter.name] = {}
                if parameter.kind is not parameter.KEYWORD_ONLY:
                    about["place"] = place
                if parameter.default is not parameter.empty:
                    about["default"] = parameter.default
    return found


def command(line):
    with (
        contextlib.redirect_stdout(io.StringIO()) as out,
        contextlib.redirect_stderr(io.StringIO()) as notes,
        contextlib.suppress(SystemExit),
    ):
        assert main(line.split()) == 0, notes.getvalue()
    return out.getvalue()


def flags():
    helps = {
        name: command(f"{name} --help").partition("examples:")[0]
        for name in ("", "read", "fit", "report", "init", "run")
    }
    return {name: dict.fromkeys(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", text), True) for name, text in helps.items()}


def commands():
    Path("dated.csv").write_bytes("ż;b\n01/02/2024;03/04/2024\n05/02/2024;\n".encode("cp1250"))
    Path("spans.csv").write_text("a;b;n;e\n1,250;2,500;3;1\n2,500;;4;0\n")
    with pd.ExcelWriter("book.xlsx") as book:
        for sheet, ages in (("old", [1, 2]), ("new", [3, 4])):
            pd.DataFrame({"time": ages}).to_excel(book, sheet_name=sheet, index=False)
    pumps = "pumps.csv --time hours --status state --failed failed --group none --formulas config.yaml"
    fitted = json.loads(command(f"fit {pumps} --family weibull --family mine --json"))
    questions = "--b-life 5 --age 900 --mission 200 --planned-cost 1 --failure-cost 5 --horizon 100"
    command(
        f"report {pumps} --family weibull {questions} --resamples 9 --seed 2 --unit h --title T --results a -o a.html"
    )
    command(f"report {pumps} --family exponential --resamples 9 --no-policies --results b --output b.html")
    command("init started")
    return {
        "dates": command("read dated.csv --start ż --end b --as-of 2024-12-31 --dates day-first --encoding cp1250"),
        "spans": command("read spans.csv --lower a --upper b --count n --entry e --decimal comma"),
        "sheet": command("read book.xlsx --sheet new --cells floor"),
        "json": fitted,
        "results": [results(Path(name)) for name in "ab"],
        "files": [
            Path(name).is_file() for name in ("a.html", "b.html", "started/config.yaml", "started/data/aarset.csv")
        ],
    }


def results(folder):
    fits, answers = (pd.read_csv(folder / name) for name in ("fits.csv", "answers.csv"))
    return {
        "fits": table(fits.set_index("family", drop=False), FIT_COLUMNS),
        "params": dict(zip(fits["family"], map(json.loads, fits["params"]), strict=True)),
        "answers": table(answers),
        "estimates": {f"{row.family} {row.quantity} {row.at}": row.estimate for row in answers.itertuples()},
        "running units": table(pd.read_csv(folder / "running_units.csv")),
    }


PARTS = (data, judging, a_fit, distributions, deciding, families, other_estimators, signatures, flags, commands)


def plain(value):
    return json.loads(json.dumps(value, default=lambda array: np.asarray(array).tolist()))
