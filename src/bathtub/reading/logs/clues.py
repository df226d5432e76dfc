"""What the columns of a maintenance log look like, and what the words in it say of an event."""

import re

from bathtub.reading import vocabulary as v
from bathtub.reading.cells import clean, is_date
from bathtub.reading.columns.roles import clues
from bathtub.reading.columns.values import units
from bathtub.reading.columns.values.status import FAILED, RUNNING, key, word_kind
from bathtub.reading.files.table import Column
from bathtub.reading.options import Options
from bathtub.reading.vocabulary import word_set

# The kinds of event, in the order in which those at one time are taken. SEEN only shows that the machine was running.
START, FAILURE, PLANNED, SEEN, END, RETIRED = range(6)
# A column with more values than this, or with longer ones, holds remarks.
_MOST_KINDS, _MOST_WORDS = 20, 3

_MACHINE = word_set(
    """machine machines system systems sys asset assets equipment equip eq vehicle truck bus aircraft plane engine
    turbine pump compressor locomotive tag maschine anlage fahrzeug equipement equipamento maquina equipo activo ativo
    macchina impianto machineid assetid systemid"""
)
# Under these names a repeat may as well be a slip.
_UNIT = word_set("unit device id serial sn vin seriennummer")
_LABEL = word_set("id name no nr num number code tag serial key ref") | _UNIT
_PART = word_set("part parts comp component components bauteil komponente piece pieza peca componente")
_GAP = word_set("tbf between gap gaps interarrival interfailure")
_INSTALLED = word_set("install installed installation commissioned commissioning inservice inbetriebnahme instalacao")
_BACK = v.END | word_set("finished restored restart resumed up closed close completed completion repaired fixed")
_PLANNED = word_set(
    "planned preventive preventative pm scheduled routine overhaul geplant preventiva preventivo preventif"
)
_DAY_NUMBER = re.compile(r"[34]\d{4}([.,]\d+)?")
_WORDS = (
    (FAILURE, word_set("unplanned unscheduled corrective cm emergency trip tripped ungeplant corretiva correctivo")),
    (PLANNED, _PLANNED | word_set("suspended suspension")),
    (RETIRED, word_set("retired scrapped decommissioned sold disposed")),
    (START, _INSTALLED | word_set("start new")),
    (END, word_set("end censored")),
    (SEEN, word_set("inspection inspected")),
)


def is_machine(column: Column) -> bool:
    return bool(column.words & _MACHINE) and column.words <= _MACHINE | _LABEL and _holds_names(column)


def may_be_machine(column: Column) -> bool:
    named = bool(column.words & _UNIT) and column.words <= _LABEL
    return is_machine(column) or (named and _holds_names(column) and len(column.filled) > 1)


def _holds_names(column: Column) -> bool:
    """A column called `unit` may hold the unit of time."""
    return bool(column.filled) and not column.dated and not all(units.named(key(cell)) for cell in column.filled)


def is_part(column: Column) -> bool:
    return bool(column.words & _PART) and column.words <= _PART | _LABEL | {"replaced"} and bool(column.filled)


def is_gap(column: Column) -> bool:
    """Whether it holds the time since the event before."""
    return column.numeric and bool(column.words & _GAP or column.words >= {"since", "last"})


def may_be_day_numbers(column: Column) -> bool:
    """Whether its numbers are those by which a spreadsheet counts the days of our own time."""
    return bool(column.filled) and all(_DAY_NUMBER.fullmatch(clean(cell)) for cell in column.filled)


def holds_dates(column: Column, options: Options) -> bool:
    """Day numbers could be hours, unless the column's name, or a date among the options, says otherwise."""
    told = any(is_date(text) for text in (options.as_of, options.in_service) if text)
    return clues.is_dates(column) or (may_be_day_numbers(column) and (told or bool(column.words & v.DATE)))


def is_installation(column: Column) -> bool:
    named = column.words & _INSTALLED or column.words >= {"in", "service"}
    return clues.is_dates(column) and bool(named) and not is_return(column) and "back" not in column.words


def is_return(column: Column) -> bool:
    """Whether it holds the time at which a machine went back into service."""
    timed = clues.is_dates(column) or may_be_day_numbers(column)
    return timed and bool(column.words & _BACK or "back" in column.words)


def is_planned_flag(column: Column) -> bool:
    flags = all(key(cell) in v.YES | v.NO for cell in column.filled)
    return bool(column.words & _PLANNED) and column.words <= _PLANNED | v.FILLER | {"flag"} and flags


def event_kind(text: str) -> int | None:
    """What a value says by itself, if anything."""
    words = set(text.split())
    if words & v.NEGATION and words & _PLANNED:
        return FAILURE
    for kind, vocabulary in _WORDS:
        if words & vocabulary and not words & v.NEGATION:
            return kind
    said = word_kind(text)
    if said == RUNNING:
        return SEEN if len(text) > 1 else PLANNED
    return FAILURE if said == FAILED or text == "repair" else None


def spoken_kinds(column: Column) -> set[int | None]:
    """The kinds of event that a column of a few short values speaks of. Single letters may be grades."""
    if column.numeric or column.dated or not 0 < len(column.filled) <= _MOST_KINDS:
        return set()
    texts = [key(cell) for cell in column.filled]
    is_prose = any(len(text.split()) > _MOST_WORDS for text in texts)
    return set() if is_prose else {event_kind(text) if len(text) > 1 else None for text in texts}
