"""A table as a log of repairs, with an account of how it was read."""

import re
from dataclasses import replace

import numpy as np

from bathtub.arrays import Array
from bathtub.data.repairs import Repairs
from bathtub.errors import InputError
from bathtub.reading.cells import clean
from bathtub.reading.columns.roles.record import Roles
from bathtub.reading.files.table import Table, counted, listed
from bathtub.reading.logs import clues
from bathtub.reading.logs.clock import Clock
from bathtub.reading.logs.clues import FAILURE, PLANNED, START
from bathtub.reading.logs.columns import find_machines, find_times
from bathtub.reading.logs.conflicts import Conflicts
from bathtub.reading.logs.events import Events, event_times, read_names
from bathtub.reading.logs.kinds import read_kinds
from bathtub.reading.logs.spells import for_each_part, spells_between, with_beginnings, with_endings
from bathtub.reading.options import Options

_LIVES = "If each row is one life, from its start to its failure, pass --system none."


def read_log(table: Table, options: Options) -> tuple[Repairs, list[str]]:
    """The log, and notes for its description."""
    if str(options.columns.get("system")).lower() == "single" and all(c.name != "single" for c in table.columns):
        options = replace(options, columns={**options.columns, "system": "none"})
    roles = Roles(table, options)
    find_machines(roles)
    main = find_times(roles)
    clock, conflicts = Clock(roles, main), Conflicts(options.conflicts)
    rows = np.asarray(table.columns[0].rows)
    systems, system = _named(roles, "system", conflicts, rows)
    parts, part = _named(roles, "part", conflicts, rows)
    notes: list[str] = []
    cautions: list[str] = []
    kinds = read_kinds(roles, notes, cautions)
    events = event_times(roles, clock, main, Events(system, part, rows, rows, kinds, rows), cautions)
    _refuse_blanks(roles, events)
    systems, count = systems or ["machine"], max(len(parts), 1)
    began, as_of = (
        _beginnings(roles, clock, events, len(systems)),
        _by_machine(clock.read("as_of"), system, len(systems)),
    )
    if np.isnan(as_of).any() and not np.isnan(as_of).all():
        roles.columns["as_of"].refuse(np.isnan(as_of)[system], "does not say until when the machine was watched.")

    events = conflicts.events(for_each_part(events, count).in_order(), systems, clock.dated)
    conflicts.require_settled(len(rows), len(systems))
    events = with_endings(with_beginnings(events, began, count), as_of, clock.dated, bool(parts))
    log = Repairs(systems, parts, **spells_between(events, len(systems), clock.dated), unit=clock.unit)
    _refuse_if_no_log(roles, log)

    notes = [*_sources(roles, clock, main, len(rows)), *notes, *_spans(roles, clock, log, as_of), *conflicts.notes]
    if ignored := roles.free():
        notes.append(f"column{'s' * (len(ignored) > 1)} {listed(ignored, most=8)} ignored")
    if not clock.dated and clues.may_be_day_numbers(column := roles.columns[main]) and not clock.unit:
        cautions.append(
            f"Column {column} was read as ages. If it holds a spreadsheet's day numbers, give a date with --as-of."
        )
    if np.isnan(as_of).all():
        cautions += _doubt_endings(clock, events, log)
    if not roles.has("part") and roles.is_open("part") and (found := roles.free(clues.is_part)):
        notes.append(f"all parts count together (--part {found[0].reference} would give each its own lives)")
    return replace(log, cautions=cautions), [*notes, *table.notes]


def _named(roles: Roles, role: str, conflicts: Conflicts, rows: Array) -> tuple[list[str], Array]:
    if not roles.has(role):
        return [], np.zeros(len(rows), dtype=int)
    return conflicts.names(*read_names(roles.columns[role]), rows)


def _refuse_blanks(roles: Roles, events: Events) -> None:
    if roles.has("system"):
        roles.columns["system"].refuse(events.system < 0, "leaves the event without a machine. Fill it in.")
    if roles.has("part"):
        nameless = (events.part < 0) & np.isin(events.kind, (FAILURE, PLANNED))
        roles.columns["part"].refuse(nameless, "does not say which part it was. Fill it in, or delete the row.")


def _by_machine(times: Array, system: Array, machines: int, choose: np.ufunc = np.fmax) -> Array:
    """The latest of each machine's times, or what another function chooses; NaN if it has none."""
    chosen = np.full(machines, np.nan)
    choose.at(chosen, system, times)
    return chosen


def _beginnings(roles: Roles, clock: Clock, events: Events, machines: int) -> Array:
    """When each machine's record begins, where the log says so other than by an event."""
    if not clock.dated:
        if roles.options.in_service:
            raise InputError("--in-service is for a log of dates. An age already counts from the start of service.")
        marked = np.where(events.kind == START, events.start, np.nan) if not roles.has("part") else np.nan
        return np.nan_to_num(_by_machine(np.fmin(clock.read("entry"), marked), events.system, machines, np.fmin))
    times = clock.read("in_service")
    began = _by_machine(times, events.system, machines, np.fmin)
    if roles.has("in_service"):
        problem = f"is a second date on which this machine's service began. {_LIVES}"
        roles.columns["in_service"].refuse(times > began[events.system], problem)
    return began


def _refuse_if_no_log(roles: Roles, log: Repairs) -> None:
    in_service = (log.end - log.begin).sum()
    if roles.has("end") and log.repair_times.sum() > 2 * in_service:
        raise InputError(
            f"from column {roles.columns['start']} to column {roles.columns['end']} would be an outage, but then the "
            f"machines were down for most of the time. {_LIVES}"
        )
    if not in_service > 0:
        raise InputError(
            "no machine has two events at different times, so no time in service is known. Say until when the log runs "
            "with --as-of, and when service began with --in-service."
        )


def _sources(roles: Roles, clock: Clock, main: str, rows: int) -> list[str]:
    columns = roles.columns
    names = f"machines from column {columns['system']}" if roles.has("system") else "all of one machine"
    if roles.has("part"):
        names += f", parts from column {columns['part']}"
    if roles.has("end"):
        times = f"outages from column {columns[main]} to column {columns['end']}"
    else:
        what = "dates" if clock.dated else "times between events" if main == "gap" else "ages"
        times = f"{what} from column {columns[main]}"
    if clock.dated and any(re.match(r"\d\d?[-/.]\d", clean(cell)) for cell in columns[main].filled):
        times += ", day first" if clock.day_first else ", month first"
    return [f"{counted(rows, 'event')}, {names}", times + (", with time in days" if clock.dated else "")]


def _spans(roles: Roles, clock: Clock, log: Repairs, as_of: Array) -> list[str]:
    """Where the records begin and end."""
    if not log.from_new:
        begins = "a record with no known start of service begins at its first event, which ends no spell"
    elif roles.has("entry"):
        begins = f"records begin at the ages in column {roles.columns['entry']}"
    elif roles.has("in_service"):
        begins = f"service began on the dates in column {roles.columns['in_service']}"
    else:
        begins = "records begin with the start of service"
    if log.from_new and log.parts:
        begins += ", and every machine is taken to have every part"
    if roles.has("as_of"):
        ends = f"the last spells are open until column {roles.columns['as_of']}"
    elif not np.isnan(as_of[0]):
        ends = f"the last spells are open until {clock.spelled(as_of[0])}"
    else:
        ends = "each record ends at its machine's last row"
    notes = [begins, ends]
    if ties := int((log.end == log.begin).sum()):
        notes.append(
            f"as lives, {counted(ties, 'spell')} of no length count{'s' * (ties == 1)} as {log.resolution / 2:g}"
        )
    return notes


def _doubt_endings(clock: Clock, events: Events, log: Repairs) -> list[str]:
    """A record that stops at its last failure leaves out the time that has passed without one."""
    in_file = events[events.row > 0]
    last = _by_machine(np.fmax(in_file.start, in_file.end), in_file.system, len(log.systems))
    stated = _by_machine(np.where(in_file.kind > PLANNED, in_file.start, np.nan), in_file.system, len(log.systems))
    unstated = np.isnan(stated)
    if not unstated.any() or (in_file.kind[in_file.closes] != FAILURE).all():
        return []
    if not clock.dated:
        return [
            "The log does not say how long the machines have run since their last events. If they have run on, "
            "failures look more frequent than they are: give each one's present age in a last row with the status "
            "'end', or in a column named with --as-of."
        ]
    share = (np.nanmax(last) - last[unstated]).sum() * max(len(log.parts), 1) / (log.end - log.begin).sum()
    more = f", which adds {share:.0%} to the time in service" if share >= 0.01 else ""
    return [
        "Each record ends at its machine's last event, so failures may look more frequent than they are. If the "
        f"machines all ran until the log's last date, pass --as-of {clock.spelled(np.nanmax(last))}{more}."
    ]
