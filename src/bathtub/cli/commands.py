"""What each command does. Each imports only what it needs, so that a quick one starts quickly."""

import csv
import json
import logging
import math
import sys
import textwrap
from argparse import Namespace
from typing import Any

from bathtub import reading
from bathtub.data import Lifetimes, Repairs
from bathtub.errors import InputError

_notes = logging.getLogger("bathtub")
_CHUNK = 100_000


def read(options: Namespace) -> None:
    data = _data(options)
    if isinstance(data, Repairs):
        _print_spells(data)
        return
    if data.columns:
        data.to_frame().to_csv(sys.stdout, index=False, lineterminator="\n")
        return
    print("lower,upper,entry,count")
    for top in range(0, len(data.lower), _CHUNK):
        columns = (column[top : top + _CHUNK].tolist() for column in (data.lower, data.upper, data.entry, data.count))
        lines = "".join(f"{a!r},{b!r},{c!r},{n}\n" for a, b, c, n in zip(*columns, strict=True))
        sys.stdout.write(lines.replace(".0,", ","))


def _print_spells(log: Repairs) -> None:
    columns, writer = log.columns(), csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(columns)
    for top in range(0, log.n, _CHUNK):
        cells = (column[top : top + _CHUNK].tolist() for column in columns.values())
        rows = zip(*cells, strict=True)
        writer.writerows([f"{cell:.15g}" if isinstance(cell, float) else cell for cell in row] for row in rows)


def fit(options: Namespace) -> None:
    from bathtub.assess.ranking import fit_all, ranked
    from bathtub.assess.rounding import rounding_caution
    from bathtub.cli import methods
    from bathtub.cli.fit_table import print_ranking
    from bathtub.decide.questions import check_for_log

    families, _ = _families(options)
    methods.check(options, families)
    methods.imply_cells(options, families)
    data = _data(options)
    if isinstance(data, Lifetimes) and not data.covariates and (caution := rounding_caution(data)):
        _notes.info(textwrap.fill(caution, 110))
    fits = fit_all(data, families, options.fixed, options.acts_on, options.repair)
    everything = options.all or bool(options.family)
    counts = {"n": data.n, "failures": data.failures, "censored": data.censored, "cells": data.cells}
    if isinstance(data, Repairs):
        from bathtub.assess.repairs import ranking as repairs

        check_for_log(vars(options))
        rows = repairs.ranked(fits)
        if options.json:
            return _print_json(data=counts, fits=rows)
        return print_ranking([row | {"family": repairs.name_of(row)} for row in rows], data, None, everything)
    if methods.has_method(options):
        records = methods.method_records(fits, options)
        return _print_json(data=counts, fits=records) if options.json else methods.print_method(records)
    by_name, rows = {each.family.name: each for each in fits}, ranked(fits)
    for row in rows:
        if values := methods.in_paper(by_name[row["family"]]):
            row["paper_params"] = values
    best = by_name[next((row for row in rows if row["recommended"]), rows[0])["family"]]
    test = methods.chi_square_record(best, options.classes)
    if options.json:
        return _print_json(data=counts, fits=rows, chi_square=test)
    print_ranking(rows, data, None if data.covariates or data.modes else best, everything)
    return methods.print_chi_square(test, asked=options.classes is not None)


def _print_json(**content: Any) -> None:
    print(json.dumps(_strict(content), indent=1, allow_nan=False))


def report(options: Namespace) -> None:
    from bathtub.analysis.contents import possible_files, sections_for
    from bathtub.blocks import check_resamples
    from bathtub.cli import methods
    from bathtub.cli.destination import Destination
    from bathtub.decide.questions import KEYS
    from bathtub.files import standard_stream
    from bathtub.pipeline.entry import check_entry

    check_resamples(options.resamples)
    entry = _given(options, ("title", "unit", *reading.OPTIONS, *KEYS, "policies", "fixed", "acts_on", "at", "repair"))
    entry |= _given(options, ("method", "classes", "shape_rules"))
    check_entry(entry)
    destination = Destination.of(options)
    destination.check()
    families, formulas = _families(options)
    methods.check(options, families)
    methods.imply_cells(options, families)
    data, checksum = _data_and_checksum(options)
    destination.check(possible_files(sections_for(data, entry)))

    from bathtub.cores import all_cores
    from bathtub.pipeline import single

    config = {"seed": options.seed, "resamples": options.resamples}
    config |= {key: value for key, value in (("families", options.family), ("formulas", formulas)) if value}
    with all_cores():
        made = single.report(data, families, entry, config, {options.file.name: checksum})
    # Where the page goes to standard output, nothing else may.
    answers_to = sys.stderr if standard_stream(destination.page) == 1 else sys.stdout
    files = made.files if destination.folder else {}
    destination.write(made.page, files, stale=set(possible_files()) - set(files))
    print(*made.answers, sep="\n", file=answers_to)
    _notes.info("The report is %s", destination.page)


def init(options: Namespace) -> None:
    from bathtub.pipeline.launch import start_folder

    start_folder(options.folder)
    _notes.info("Started %s. Add your data to its config.yaml, and call `bathtub run` in that folder.", options.folder)


def _given(options: Namespace, names: Any) -> dict[str, Any]:
    return {name: getattr(options, name) for name in names if getattr(options, name) is not None}


def _data(options: Namespace) -> Lifetimes | Repairs:
    return reading.read_either(options.file, **_given(options, reading.OPTIONS))


def _data_and_checksum(options: Namespace) -> tuple[Lifetimes | Repairs, str]:
    from bathtub.pipeline.checksums import file_checksum

    if not options.file.is_file():
        return _data(options), "none: a pipe cannot be read twice"
    checksum, data = file_checksum(options.file), _data(options)
    if file_checksum(options.file) != checksum:
        raise InputError(f"{options.file} changed while it was being read. Run again.")
    return data, checksum


def _families(options: Namespace) -> tuple[list[str], list[dict[str, Any]]]:
    """The names of the families to fit, all known by now, and the formulas that were defined."""
    from bathtub.families.catalogue import lookup, usual_families

    formulas = []
    if options.formulas:
        from bathtub.pipeline.job import define_all
        from bathtub.pipeline.schema import read_config, validated

        formulas = validated(read_config(options.formulas))["formulas"]
        define_all(formulas)
    names = options.family or [
        *usual_families(reading.is_log(vars(options))),
        *(formula["name"] for formula in formulas),
    ]
    return [lookup(name).name for name in names], formulas


def _strict(value: Any) -> Any:
    """JSON has no NaN or infinity."""
    if isinstance(value, dict):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_strict(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
