"""The commands and their options."""

import argparse
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NoReturn

from bathtub.reading import OPTIONS

_EXAMPLES = {
    "read": ["pumps.xlsx --time hours --status broken", "fans.dat --failed 1"],
    "fit": ["pumps.csv", "cycles.csv --cells ceil --family weibull --family chen --json"],
    "report": [
        "pumps.xlsx -o pumps.html",
        "pumps.xlsx --unit hours --planned-cost 400 --failure-cost 2500 --horizon 1000",
        "oven.csv --covariate celsius=arrhenius --at celsius=40",
        "field.csv --mode cause",
        "work_orders.xlsx --system machine --as-of 2024-12-31",
        "shipments_and_returns.csv --warranty 24",
    ],
    "init": ["study"],
    "run": ["--cores 8", "--dry-run", "--profile slurm"],
}
_METHODS = (
    "estimate by least_squares, quantiles, spacings, quartiles, probability_plot, moments, hazard_least_squares or "
    "two_stage, beside ml"
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"Error: {message}. See `{self.prog} --help`.\n")


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any) -> None:
        from importlib.metadata import version

        print(f"bathtub {version('bathtub')}")
        parser.exit()


def _assignment(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    try:
        return name.strip(), float(value)
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected a name and a number, as in shape=2, not {text!r}") from None


def _pair(text: str) -> tuple[str, str]:
    name, sign, value = text.rpartition("=")
    if not (sign and name.strip() and value.strip()):
        raise argparse.ArgumentTypeError(
            f"expected a column's name, = and a value, as in volts=log or volts=12, not {text!r}"
        )
    return name.strip(), value.strip()


def _by_name(top: argparse.ArgumentParser, flag: str, pairs: list[tuple[str, str]]) -> dict[str, str]:
    names = [name for name, _ in pairs]
    for name in {name for name in names if names.count(name) > 1}:
        top.error(f"{flag} names {name!r} more than once")
    return dict(pairs)


def _targets(top: argparse.ArgumentParser, given: list[str], covariates: Iterable[str]) -> str | dict[str, str]:
    """A bare target is that of every covariate that is not given its own."""
    bare = ",".join(text for text in given if "=" not in text)
    own = [
        (name.strip(), target.strip()) for name, _, target in (text.rpartition("=") for text in given if "=" in text)
    ]
    return dict.fromkeys(covariates if bare else (), bare) | _by_name(top, "--acts-on", own) if own else bare


def _starts(text: str) -> list[float]:
    try:
        return [float(part) for part in re.split(r"[,\s]+", text.strip("[] "))]
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected ages with commas between, as in 0,10,50, not {text!r}") from None


def _shape(text: str) -> float | list[float]:
    try:
        numbers = [float(part) for part in re.split(r"\s*[:,]\s*|(?<=\d)-|\s+", text.strip("[]() "))]
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"expected a number such as 2.5, or a range such as 2:5, not {text!r}"
        ) from None
    return numbers[0] if len(numbers) == 1 else numbers


def parse(arguments: list[str]) -> argparse.Namespace:
    """`--known-shape 2 5` is a range too. With `nargs`, argparse would take the name of a file for its second end."""
    for i, word in enumerate(arguments[:-2]):
        if (
            word == "--known-shape"
            and re.fullmatch(r"[\d.]+", arguments[i + 2])
            and not Path(arguments[i + 2]).exists()
        ):
            return parse([*arguments[: i + 1], f"{arguments[i + 1]}:{arguments[i + 2]}", *arguments[i + 3 :]])
    options = (top := parser()).parse_args(arguments)
    for key, flag in (("covariates", "--covariate"), ("at", "--at")):
        if getattr(options, key, None):
            setattr(options, key, _by_name(top, flag, getattr(options, key)))
    if getattr(options, "acts_on", None):
        options.acts_on = _targets(top, options.acts_on, options.covariates or ())
    if getattr(options, "fixed", None):
        options.fixed = dict(options.fixed)
    return options


def parser() -> argparse.ArgumentParser:
    layout: dict[str, Any] = {"formatter_class": argparse.RawDescriptionHelpFormatter, "allow_abbrev": False}
    top = _Parser(
        prog="bathtub",
        description="Lifetime data whose hazard falls, then rises: is it a bathtub, which model, and what to do.",
        epilog="examples:\n" + "\n".join(f"  bathtub {name} {lines[0]}" for name, lines in _EXAMPLES.items()),
        **layout,
    )
    top.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        examples = "examples:\n" + "\n".join(f"  bathtub {name} {line}" for line in _EXAMPLES[name])
        return commands.add_parser(
            name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.", epilog=examples, **layout
        )

    read = command("read", "print the data as understood: a CSV of lower, upper, entry and count, or of a log's spells")
    fit = command("fit", "fit the families and rank them")
    report = command("report", "run the whole analysis on one file, and write one HTML page")
    command("init", "start a folder with a config.yaml and sample data").add_argument(
        "folder", type=Path, metavar="DIR"
    )
    command("run", "run the workflow in the current folder; all arguments go to Snakemake")

    fit.add_argument("--resamples", type=int, metavar="N", help="for the intervals of --method (1000)")
    fit.add_argument("--seed", type=int, metavar="N", help="the seed of those resamples (1)")
    report.add_argument(
        "--shape-rules", action="store_true", default=None, help="add the hazard's shape by the papers' three rules"
    )
    fit.add_argument("--all", action="store_true", help="list every family, not only the leading ones")
    fit.add_argument("--json", action="store_true", help="print JSON in place of a table")
    report.add_argument(
        "-o", "--output", type=Path, metavar="PAGE", help="the page to write (default: FILE's name with .html, here)"
    )
    report.add_argument("--results", type=Path, metavar="DIR", help="also keep the tables and figures in this folder")
    report.add_argument(
        "--resamples", type=int, default=499, metavar="N", help="simulated data sets for each leading family (499)"
    )
    report.add_argument("--seed", type=int, default=1, metavar="N", help="the seed of all random draws (1)")
    report.add_argument("--unit", help="the unit of time, for labels")
    report.add_argument("--title", help="the heading (default: the file's name)")
    for each in (fit, report):
        each.add_argument("--family", action="append", metavar="NAME", help="fit only this family; may be repeated")
        each.add_argument(
            "--fixed",
            type=_assignment,
            action="append",
            metavar="NAME=VALUE",
            help="hold a parameter of --family; may be repeated",
        )
        each.add_argument("--method", metavar="NAME", help=_METHODS)
        each.add_argument(
            "--classes", type=_starts, metavar="AGES", help="where the χ² table's classes start, as in 0,10,50"
        )
        each.add_argument(
            "--acts-on",
            action="append",
            metavar="[COLUMN=]TARGET",
            help="what the covariates, or one, act on: time (the default), hazard or a parameter; may be repeated",
        )
        each.add_argument(
            "--repair",
            action="append",
            metavar="KIND",
            help="for a log, fit only minimal, perfect, kijima1 or kijima2 repair; may be repeated",
        )
        each.add_argument(
            "--formulas", type=Path, metavar="YAML", help="a config whose `formulas:` define more families"
        )
    _add_questions(report.add_argument_group("questions"))
    for each in (read, fit, report):
        each.add_argument("file", type=Path, metavar="FILE", help="CSV, text, xlsx, xls, ods, Parquet, Stata or SAS")
        reading = each.add_argument_group("reading (needed only where the file is ambiguous)")
        for name, meaning in OPTIONS.items():
            if name == "covariates":
                reading.add_argument(
                    "--covariate",
                    dest=name,
                    type=_pair,
                    action="append",
                    metavar="COLUMN=KIND",
                    help=f"{meaning}; may be repeated",
                )
                continue
            reading.add_argument(f"--{name.replace('_', '-')}", help=meaning)
    return top


def _add_questions(group: Any) -> None:
    many: dict[str, Any] = {"type": float, "action": "append"}
    group.add_argument(
        "--b-life", dest="b_lives", metavar="PERCENT", help="a B-life to give; may be repeated (1, 10, 50)", **many
    )
    group.add_argument(
        "--age", dest="ages", metavar="AGE", help="an age at which to give the reliability; may be repeated", **many
    )
    group.add_argument(
        "--mission", type=float, metavar="TIME", help="burn in for a mission this long, not for mean life"
    )
    group.add_argument(
        "--at",
        type=_pair,
        action="append",
        metavar="COLUMN=VALUE",
        help="the value of a covariate to answer for; may be repeated",
    )
    group.add_argument(
        "--planned-cost", type=float, metavar="COST", help="the cost of a planned replacement, or an overhaul"
    )
    group.add_argument("--failure-cost", type=float, metavar="COST", help="the whole cost of a failure")
    group.add_argument("--horizon", type=float, metavar="TIME", help="how far ahead to forecast the running units")
    group.add_argument("--warranty", type=float, metavar="TIME", help="forecast returns under a warranty this long")
    group.add_argument(
        "--known-shape",
        type=_shape,
        metavar="SHAPE",
        help="a Weibull shape known from experience: 2.5, or a range, 2:5",
    )
    group.add_argument(
        "--no-policies", dest="policies", action="store_false", default=None, help="leave out burn-in and replacement"
    )
