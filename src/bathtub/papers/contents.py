"""The tables and figures of each paper's chapter, which the workflow must know before it runs."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Contents:
    """The paper's own `tables` and `figures` are counted. Those that the chapter adds are named."""

    tables: int
    figures: int
    further_tables: tuple[str, ...]
    further_figures: tuple[str, ...] = ()

    @property
    def own(self) -> list[str]:
        return [*_numbered("table", self.tables), *_numbered("figure", self.figures)]

    @property
    def files(self) -> list[str]:
        """The CSV of a figure holds its numbers."""
        tables = [*_numbered("table", self.tables), *self.further_tables, "corrections"]
        figures = [*_numbered("figure", self.figures), *self.further_figures]
        return [
            *(f"{key}.{suffix}" for key in tables for suffix in ("csv", "tex")),
            *(f"{key}.{suffix}" for key in figures for suffix in ("svg", "pdf", "csv")),
        ]


def _numbered(kind: str, count: int) -> list[str]:
    return [f"{kind}_{number}" for number in range(1, count + 1)]


CONTENTS = {
    "nair": Contents(
        tables=7,
        figures=6,
        further_tables=(
            *("reviewed", "example_2_1", "example_2_2", "example_3_2", "ratio_condition", "example_5_1"),
            *("example_6_1", "table_4_estimates", "table_4_every_model"),
        ),
        further_figures=("example_4_1", "combined"),
    ),
    "sarhan": Contents(
        tables=6,
        figures=5,
        further_tables=(
            *("properties", "table_2_printed", "table_2_equal_cells", "table_3_profiles", "estimates"),
            *("table_5_supremum", "table_6_failures", "table_6_errors_q", "table_6_errors_beta"),
        ),
    ),
    "haupt": Contents(
        tables=0,
        figures=2,
        further_tables=("properties", "estimates", "end_point_study"),
        further_figures=("transforms",),
    ),
    "ong": Contents(tables=0, figures=2, further_tables=("fits", "shapes"), further_figures=("glaser",)),
    "csenki": Contents(
        tables=2,
        figures=1,
        further_tables=(
            *("stirling_weights", "estimator_degree_1", "estimator_degree_2", "estimator_degree_3", "table_1_spread"),
            *("convergence", "coverage", "top_coefficient_test", "efficiency"),
        ),
        further_figures=("sampling_distribution",),
    ),
}
