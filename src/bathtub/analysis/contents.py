"""The sections of a data set's chapter: when each applies, and which files it gives.

To add one, give it a line in SECTIONS and two modules that bear its key:

- `analysis/sections/KEY.py` has `numbers(analysis)`, which returns named tables and plain values. All sections' numbers
  go into one mapping, so their names must differ, and a section may show another's.
- `report/sections/KEY.py` has `write(numbers, presentation)`, which returns a `Part` of sentences and blocks.

Those on covariates or modes lie one folder down, in `causes/`, and those of a log in `repairs/`.
A section that only computes is not `worded`, and one that only shows another's numbers is not `computed`.

A figure is drawn by a function in `plots/` from the table that is stored under the figure's name.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from bathtub.data import Lifetimes, Repairs

Numbers = Mapping[str, Any]
Settings = Mapping[str, Any]

_CAUSES = ("conditions", "modes", "effects", "stress", "assumptions")


@dataclass(frozen=True)
class Section:
    """`applies` sees the data and the data set's entry in the config, but no fit: files are declared before any job.
    It is asked only of data of the section's `kind`.

    Each of `tables` is a Table that the section writes, and becomes NAME.csv and NAME.tex. Each of `listings` is a
    stored table, and becomes NAME.csv as it stands. `figures` maps a name to its "module.function" in `plots/`, which
    takes the stored table and the unit of time, and gives NAME.svg beside the table as NAME.csv.
    """

    key: str
    applies: Callable[[Any, Settings], bool]
    tables: tuple[str, ...] = ()
    listings: tuple[str, ...] = ()
    figures: Mapping[str, str] = field(default_factory=dict)
    computed: bool = True
    worded: bool = True
    kind: type = Lifetimes

    @property
    def module(self) -> str:
        """Its name within either folder of sections."""
        folder = "repairs." if self.kind is Repairs else "causes." if self.key in _CAUSES else ""
        return folder + self.key


def _always(data: Lifetimes, settings: Settings) -> bool:
    return True


def _failures(data: Lifetimes, settings: Settings) -> bool:
    return data.failures > 0


def _shape_matters(data: Lifetimes, settings: Settings) -> bool:
    """Fewer than three failures say next to nothing of the shape."""
    return (data.failures < 3 and not data.covariates) or settings.get("known_shape") is not None


def _policies(data: Lifetimes, settings: Settings) -> bool:
    """The maker of a product under warranty seldom decides when it is replaced, so a chart gets them if asked."""
    asked = any(settings.get(key) is not None for key in ("planned_cost", "mission"))
    return data.failures > 0 and settings.get("policies", data.chart is None or asked)


def _returns(data: Lifetimes, settings: Settings) -> bool:
    return data.failures > 0 and data.censored > 0 and (data.chart is not None or settings.get("warranty") is not None)


def _running(data: Lifetimes, settings: Settings) -> bool:
    return data.failures > 0 and data.censored > 0 and not _returns(data, settings)


def _overhauls(log: Repairs, settings: Settings) -> bool:
    return log.failures > 0 and settings.get("policies", True)


def _outages(log: Repairs, settings: Settings) -> bool:
    return len(log.repair_times) > 0


def _groups(data: Lifetimes, settings: Settings) -> bool:
    """With covariates, the groups' own curves would differ by those too."""
    return len(data.groups) > 1 and not data.covariates


def _group_decisions(data: Lifetimes, settings: Settings) -> bool:
    has_factor = any(kind.startswith("factor") for kind in data.covariates.values())
    return data.failures > 0 and (len(data.groups) > 1 or has_factor)


def _covariates(data: Lifetimes, settings: Settings) -> bool:
    return bool(data.covariates)


def _stresses(data: Lifetimes, settings: Settings) -> bool:
    return any(not kind.startswith(("factor", "product")) for kind in data.covariates.values())


def _modes(data: Lifetimes, settings: Settings) -> bool:
    return data.mode is not None and data.failures > 0


def _classes(data: Lifetimes, settings: Settings) -> bool:
    """Units with covariates or modes share no one law, and the section says so if classes were asked for."""
    return data.failures > 0 and ("classes" in settings or not (data.covariates or data.modes))


def _shape_rules(data: Lifetimes, settings: Settings) -> bool:
    return data.failures > 0 and settings.get("shape_rules", False)


def _other_method(data: Lifetimes, settings: Settings) -> bool:
    return settings.get("method", "ml") != "ml"


# In the order of the chapter.
SECTIONS = (
    Section("conditions", _covariates),
    Section(
        "returns",
        _returns,
        ("returns_to_come", "conventions"),
        ("returns",),
        {"returns_by_period": "warranty.returns_by_period"},
    ),
    Section("shape", _always),
    Section("headline", _always, listings=("headline", "weights"), worded=False),
    Section("lives", _failures, tables=("lives",), figures={"hazard": "curves.hazard_at_a_glance"}),
    Section("assumed_shape", _shape_matters, tables=("assumed_shapes",), listings=("bounds",)),
    Section("modes", _modes, ("modes",), ("incidence",), {"mode_curves": "causes.mode_curves"}),
    Section("effects", _covariates, tables=("effects",), listings=("coefficients",)),
    Section("stress", _stresses, figures={"life_stress": "causes.life_and_stress"}),
    Section(
        "assumptions",
        _covariates,
        ("checks", "test_conditions"),
        figures={"levels": "causes.by_level", "residuals": "causes.residuals"},
    ),
    Section("curves", _failures, figures={"curves": "curves.survival_and_hazard", "diagnostics": "curves.diagnostics"}),
    Section("policies", _policies, ("policy_advice",), ("advice",), {"policies": "policies.policy_curves"}),
    Section("fleet", _running, tables=("running_units",)),
    Section("groups", _groups, tables=("groups",), figures={"group_curves": "curves.groups_side_by_side"}),
    Section("group_decisions", _group_decisions, tables=("group_advice",)),
    Section("choice", _always, listings=("fits", "answers"), worded=False),
    Section("decisions", _failures, tables=("decisions",), computed=False),
    Section("ranking", _always, tables=("ranking", "remarks")),
    Section("parameters", _failures, tables=("parameters",)),
    Section("classes", _classes, tables=("classes",)),
    Section("shape_rules", _shape_rules, tables=("shape_rules",)),
    Section("method", _other_method, tables=("method",)),
    # Those of a log of repairs.
    Section(
        "trend",
        _always,
        ("trend_tests",),
        (),
        {"course": "repairs.course", "rate": "repairs.rate_at_a_glance"},
        kind=Repairs,
    ),
    Section("outlook", _always, ("outlook",), ("headline", "weights"), kind=Repairs),
    Section("overhaul", _overhauls, ("overhaul_advice",), ("advice",), {"costs": "repairs.costs"}, kind=Repairs),
    Section("machines", _always, ("machines",), (), {"events": "repairs.events"}, kind=Repairs),
    Section("outages", _outages, figures={"repair_times": "repairs.repair_times"}, kind=Repairs),
    Section("repair_models", _always, ("ranking", "crow_amsaa", "remarks"), ("fits",), kind=Repairs),
)


def sections_for(data: Lifetimes | Repairs, settings: Settings) -> list[Section]:
    return [section for section in SECTIONS if isinstance(data, section.kind) and section.applies(data, settings)]


def named(keys: Iterable[str]) -> list[Section]:
    keys = set(keys)
    return [section for section in SECTIONS if section.key in keys]


def table_files(sections: Iterable[Section]) -> list[str]:
    files = []
    for section in sections:
        files += [f"{name}.csv" for name in section.listings]
        files += [f"{name}.{suffix}" for name in section.tables for suffix in ("csv", "tex")]
    return files


def figure_files(sections: Iterable[Section]) -> list[str]:
    return [f"{name}.{suffix}" for section in sections for name in section.figures for suffix in ("svg", "csv")]


def possible_files(sections: Iterable[Section] = SECTIONS) -> list[str]:
    """The names of all that these sections, by default all, can leave in a data set's folder."""
    sections = list(sections)
    return [*table_files(sections), *figure_files(sections), "chapter.json"]
