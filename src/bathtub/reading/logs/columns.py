"""Which column of a log names the machine, and which say when each event was."""

from bathtub.errors import InputError
from bathtub.reading import vocabulary as v
from bathtub.reading.columns.roles import clues as lifetime_clues
from bathtub.reading.columns.roles.record import Roles
from bathtub.reading.files.table import Column, listed
from bathtub.reading.logs import clues

_ONE_FOR_EACH = ("time", "start", "gap")


def has_start_and_stop(roles: Roles) -> bool:
    """Whether each row is a stretch of time under observation, with a status at its end, as R writes them."""
    starts = roles.free(lambda column: lifetime_clues.is_edge(column, v.START))
    stops = roles.free(lambda column: column.numeric and column.words & {"stop", "tstop"})
    return bool(starts and stops and (roles.has("status") or roles.free(lifetime_clues.is_named_status)))


def find_machines(roles: Roles) -> None:
    roles.take("system", clues.is_machine)
    roles.take("system", clues.may_be_machine)
    if roles.is_open("system"):
        raise InputError(
            "which column names the machines is not clear. Name it with --system, or pass --system single if all "
            f"events are of one machine. The columns are {roles.table.outline()}."
        )


def find_times(roles: Roles) -> str:
    """The role of the column that says when each event was: time, start or gap."""
    if sum(map(roles.has, _ONE_FOR_EACH)) > 1:
        raise InputError("an event's time comes from --time, from --start or from --gap. Give one.")
    if not roles.has(*_ONE_FOR_EACH):
        if has_start_and_stop(roles):
            roles.take("entry", lambda column: lifetime_clues.is_edge(column, v.START))
            roles.take("time", lambda column: column.numeric and column.words & {"stop", "tstop"})
        elif dates := _event_dates(roles):
            roles.columns["start"] = _one(dates, "start", "when each event began")
        else:
            _find_ages(roles)
    main = next(role for role in _ONE_FOR_EACH if roles.has(role))
    if clues.holds_dates(roles.columns[main], roles.options):
        if main == "start" and roles.is_open("end") and (ends := roles.free(clues.is_return)):
            roles.columns["end"] = _one(ends, "end", "when each outage ended", ", or --end none")
        if not roles.options.in_service and (installed := roles.free(clues.is_installation)):
            roles.columns["in_service"] = _one(installed, "in-service", "when service began")
        if roles.has("entry"):
            raise InputError("--entry is for ages. Give the date on which service began with --in-service.")
    elif main == "time":
        roles.take("entry", lifetime_clues.is_entry)
    return main


def _event_dates(roles: Roles) -> list[Column]:
    options = roles.options
    others = {str(text).casefold() for text in (options.as_of, options.in_service)}
    dates = roles.free(lambda c: clues.holds_dates(c, options) and c.name.casefold() not in others)
    dates = [c for c in dates if lifetime_clues.is_dates(c) or not c.words & (v.IDENTIFIER | v.UNITS | v.NOT_TIME)]
    dates = [column for column in dates if not clues.is_installation(column)]
    # A lone date of replacement or of repair is that of the event itself.
    dates = [column for column in dates if not clues.is_return(column)] or dates
    return [column for column in dates if column.words & v.FAILURE] or dates


def _find_ages(roles: Roles) -> None:
    gaps = roles.free(clues.is_gap)
    ages = roles.free(lambda column: lifetime_clues.is_time(column) and column not in gaps)
    if gaps and not ages:
        roles.columns["gap"] = _one(gaps, "gap", "the time between events")
        return
    ages = ages or roles.free(lambda c: lifetime_clues.is_measure(c) and not lifetime_clues.is_coded(c))
    if not ages:
        raise InputError(
            "which column says when each event was is not clear. Name a column of dates or ages with --time, or the "
            f"two ends of each outage with --start and --end. The columns are {roles.table.outline()}."
        )
    ends = [column for column in ages if lifetime_clues.is_edge(column, v.END)]
    starts = [column for column in ages if lifetime_clues.is_edge(column, v.START)]
    if len(starts) == len(ends) == 1 and roles.is_open("end"):
        roles.columns |= {"start": starts[0], "end": ends[0]}
    else:
        ages = [column for column in ages if not lifetime_clues.is_entry(column)] or ages
        roles.columns["time"] = _one(ages, "time", "the machine's age at each event")


def _one(found: list[Column], flag: str, meaning: str, otherwise: str = "") -> Column:
    if len(found) > 1:
        choices = listed([f"--{flag} {column.reference}" for column in found], "or", 5)
        raise InputError(f"columns {listed(found)} could each say {meaning}. Pass {choices}{otherwise}.")
    return found[0]
