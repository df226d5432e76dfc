from bathtub.analysis.contents import figure_files, table_files

sections = {name: sections_of(name, dataset, by_content(dataset.path)[1]) for name, dataset in settings.datasets.items()}
tables = {name: table_files(own) for name, own in sections.items()}
figures = {name: figure_files(own) for name, own in sections.items()}

dataset_tables, dataset_figures = within("results/datasets", tables), within("results/datasets", figures)


for rule_name, datasets, files in alike("tables", tables):

    rule:
        name:
            rule_name
        input:
            numbers=rules.analyse.output.numbers,
        output:
            within("results/datasets", {"{dataset}": [*files, "chapter.json"]}),
        wildcard_constraints:
            dataset=one_of(datasets),
        params:
            source=code_checksum("tables", *(f"bathtub.report.sections.{section.module}" for section in SECTIONS if section.worded)),
            presentation=lambda wildcards: settings.datasets[wildcards.dataset].presentation,
        log:
            "results/logs/tables/{dataset}.log",
        benchmark:
            "results/benchmarks/tables/{dataset}.tsv"
        resources:
            mem_mb=memory,
            runtime=10,
        conda:
            ENVIRONMENT
        script:
            "../scripts/tables.py"


for rule_name, datasets, files in alike("figures", figures):

    rule:
        name:
            rule_name
        input:
            numbers=rules.analyse.output.numbers,
        output:
            within("results/datasets", {"{dataset}": files}),
        wildcard_constraints:
            dataset=one_of(datasets),
        params:
            source=code_checksum("figures", *plot_modules(*(section.figures for section in SECTIONS))),
            unit=lambda wildcards: settings.datasets[wildcards.dataset].presentation.get("unit", ""),
        log:
            "results/logs/figures/{dataset}.log",
        benchmark:
            "results/benchmarks/figures/{dataset}.tsv"
        resources:
            mem_mb=memory,
            runtime=10,
        conda:
            ENVIRONMENT
        script:
            "../scripts/figures.py"
