"""Every regression and mode answer for the public data sets, which come from R's survival and from surpyval."""

import numpy as np
import pandas as pd
import pytest
from places import SHARED, needs_shared

import bathtub
from bathtub.assess.assumptions import Checks
from bathtub.nonparametric.incidence import incidences

pytestmark = needs_shared
FOLDER = SHARED / "structured"

TERMS = {
    "motorettes": {"celsius": "arrhenius"},
    "device_a": {"celsius": "arrhenius"},
    "ic_device": {"celsius": "arrhenius"},
    "insulating_fluid": {"kilovolts": "log"},
    "mylar": {"kv_per_mm": "log"},
    "tantalum": {"celsius": "arrhenius", "volts": "log"},
    "glass_capacitors": {"celsius": "linear", "volts": "linear"},
    "superalloy": {"ksi": "log+square"},
    "veteran": {"treatment": "factor", "cell_type": "factor:squamous", "karnofsky": "linear"},
    "insulator_strings": {"hcl": "linear", "h2so4": "linear", "hno3": "linear"},
    "circuit_packs": {"vendor": "factor"},
}
USE = {
    "motorettes": [130],
    "device_a": [10],
    "ic_device": [100],
    "insulating_fluid": [20],
    "mylar": [50],
    "tantalum": [45, 35],
    "glass_capacitors": [170, 200],
    "superalloy": [100],
    "veteran": ["standard", "squamous", 60],
    "insulator_strings": [0.5, 1.5, 0.3],
    "circuit_packs": ["V1"],
}
MODES = ("device_g", "shock_absorbers", "appliance_b", "connection_strength", "hoel_mice", "mgus2")


def cases():
    if not FOLDER.is_dir():
        return []
    table = pd.read_csv(FOLDER / "answers.csv").assign(name=lambda t: t["file"].str.removesuffix(".csv"))
    table = table[table["name"].isin([*TERMS, *MODES]) & ~table["model"].str.contains("gray")]
    return [
        pytest.param(name, model, dict(zip(own["quantity"], own["value"], strict=True)), id=f"{name}-{model}")
        for (name, model), own in table.groupby(["name", "model"], sort=False)
    ]


def named_as_in_the_answers(table, covariates):
    found = {}
    for term, row in table.iterrows():
        kind = covariates.get(term.removesuffix("^2").removesuffix(":shape"), "")
        name = {"vendor=V2": "vendor_V2", "sex=M": "male"}.get(term, term.rpartition("=")[2])
        name = "arrhenius" if kind in ("arrhenius", "eyring") else "log_stress" if kind.startswith("log") else name
        name += "_squared" * term.endswith("^2")
        if term.endswith(":shape"):
            found[f"log_sigma_{name}"], found[f"se_log_sigma_{name}"] = -row["estimate"], row["standard_error"]
        else:
            found[name], found[f"se_{name}"] = row["estimate"], row["standard_error"]
    return found


def lives(fit):
    found = dict(zip(("b10", "b10_wald_lower", "b10_wald_upper"), fit.b_life(10, "wald"), strict=True))
    return found | dict(zip(("b10_profile_lower", "b10_profile_upper"), fit.b_life(10)[1:], strict=True))


def regression(name, model):
    frame, covariates, use = pd.read_csv(FOLDER / f"{name}.csv"), dict(TERMS[name]), USE[name]
    if model.endswith("eyring"):
        covariates = {"celsius": "eyring"}
    elif model.endswith("arrhenius_power") and name == "glass_capacitors":
        covariates, use = TERMS["tantalum"], [150, 150]
    elif model.endswith("without_361"):
        frame = frame[frame["kv_per_mm"] < 300]
    elif model.endswith("origin_60"):
        frame["karnofsky"] -= 60
    data = bathtub.read(frame, covariates=covariates, time=None if "lower" in frame else frame.columns[0])
    if model.startswith("cox"):
        cox = bathtub.cox(data, model.removeprefix("cox_"))
        return {"partial_loglik": cox.loglik, **named_as_in_the_answers(cox.coefficients, covariates)}
    family = "additive_weibull" if model.startswith("additive") else model.partition("_")[0]
    acts_on = "hazard" if "_ph" in model else {"ksi": ["time", "shape"]} if "varying" in model else None
    fit = bathtub.fit(data, family, acts_on=acts_on, fixed={"vendor=V2": 0} if "pooled" in model else None)
    assert fit.status == "ok"
    at, zero = fit.at(dict(zip(covariates, use, strict=True))), fit.intercepts
    found = {"loglik": fit.loglik, **named_as_in_the_answers(fit.coefficients, covariates)}
    if family == "additive_weibull":
        names = ("shape_early", "scale_early", "shape_late", "scale_late")
        return found | dict(zip(names, fit.values, strict=False)) | {"cdf_V1_at_10000": at.distribution.cdf(10000)}
    (log_shape, log_scale), errors = zero["estimate"].iloc[:2], zero["standard_error"].to_numpy()
    if family == "gompertz":
        return found | {
            "intercept": log_shape - log_scale + zero["estimate"]["log hazard_factor"],
            "growth": np.exp(-log_scale),
        }
    found |= {"intercept": log_scale, "mu": log_scale, "se_intercept": errors[1], "se_log_sigma": errors[0]}
    found |= {"shape": np.exp(log_shape), "sigma": np.exp(log_shape if family == "lognormal" else -log_shape)}
    found |= {"log_sigma_intercept": -log_shape, "cdf_at_30000": at.distribution.cdf(30000), **lives(at)}
    if family == "weibull" and acts_on is None:
        ratios = named_as_in_the_answers(bathtub.fit(data, family, acts_on="hazard").coefficients, covariates)
        found |= {f"log_hazard_ratio_{term}": value for term, value in ratios.items()}
    return found


def by_mode(name, model, quantities):
    covariates = {"sex": "factor", "diagnosis_age": "linear"} if model.startswith("cox") else None
    data = bathtub.read(FOLDER / f"{name}.csv", time=1, mode="mode", covariates=covariates)
    if covariates:
        cox = bathtub.cox(data.modes["progression"], model.rpartition("_")[2])
        return {"partial_loglik": cox.loglik, **named_as_in_the_answers(cox.coefficients, covariates)}
    age = next((key.rpartition("_")[2] for key in quantities if "_at_" in key), None)
    if model == "aalen_johansen":
        table = bathtub.incidence_curve(data)
        last = table[table["time"] <= float(age)].groupby("mode")["incidence"].last()
        errors = {curve.mode: curve.standard_error[curve.time <= float(age)][-1] for curve in incidences(data)}
        return {f"{se}incidence_{m}_at_{age}": v[m] for se, v in (("", last), ("se_", errors)) for m in data.modes}
    fit = bathtub.fit(data, "weibull")
    if model == "weibull_series":
        shares = {f"incidence_{mode}_at_{age}": own.item() for mode, own in fit.incidence([float(age)]).items()}
        return {"loglik": fit.loglik, "b10": fit.distribution.ppf(0.1), "mean_life": fit.distribution.mean(), **shares}
    own = fit.modes[model.removeprefix("weibull_mode_")]
    found = {"loglik": own.loglik, "intercept": np.log(own.params["scale"]), "sigma": 1 / own.params["shape"]}
    for key, parameter in (("se_intercept", "scale"), ("se_log_sigma", "shape")):
        found[key] = own.standard_errors[parameter] / own.params[parameter]
    return found | own.params | lives(own)


@pytest.mark.parametrize(("name", "model", "answers"), cases())
def test_answers(name, model, answers):
    found = regression(name, model) if name in TERMS else by_mode(name, model, answers)
    for quantity, value in answers.items():
        # The early scale is about 1e16 and barely determined, so it is its logarithm that is known to four digits.
        own, value = np.log([found[quantity], value]) if quantity == "scale_early" else (found[quantity], value)
        tolerance = {"abs": 1e-3} if "loglik" in quantity else {"rel": 1e-4}
        assert own == pytest.approx(value, **tolerance), quantity


@pytest.mark.parametrize("family", ["weibull", "lognormal"])
def test_mylars_highest_stress_is_blamed_and_device_a_is_not(family):
    mylar, device = (bathtub.read(FOLDER / f"{name}.csv", covariates=TERMS[name]) for name in ("mylar", "device_a"))
    law = Checks(bathtub.fit(mylar, family)).all[0]
    assert (law.assumption, law.fails, law.culprit) == ("law", True, {"kv_per_mm": 361.4})
    assert not any(check.fails for check in Checks(bathtub.fit(device, family)).all)
