from bathtub.report.study import files as study_files

tables_by_study = {name: study_files.table_files(plan.study) for name, plan in settings.studies.items()}
study_tables = within("results/studies", tables_by_study)
study_figures = within("results/studies", dict.fromkeys(settings.studies, study_files.FIGURE_FILES))


rule simulate_study:
    output:
        rows="results/studies/{study}/simulation/{shard}-of-{shards}.parquet",
    params:
        source=code_checksum("simulate_study"),
        study=lambda wildcards: settings.studies[wildcards.study].entry,
        formulas=lambda wildcards: settings.studies[wildcards.study].formulas,
        seed=settings.seed,
    log:
        "results/logs/simulate_study/{study}/{shard}-of-{shards}.log",
    benchmark:
        "results/benchmarks/simulate_study/{study}/{shard}-of-{shards}.tsv"
    resources:
        mem_mb=1500,
        runtime=120,
    conda:
        ENVIRONMENT
    script:
        "../scripts/simulate_study.py"


rule analyse_study:
    input:
        simulated=expand(rules.simulate_study.output.rows, shard=SHARDS, shards=settings.shards, allow_missing=True),
        data=lambda wildcards: expand(rules.ingest.output.data, dataset=settings.studies[wildcards.study].datasets),
    output:
        numbers="results/studies/{study}/numbers.json",
    params:
        source=code_checksum("analyse_study"),
        study=lambda wildcards: settings.studies[wildcards.study].with_datasets,
        formulas=lambda wildcards: settings.studies[wildcards.study].formulas,
        seed=settings.seed,
    log:
        "results/logs/analyse_study/{study}.log",
    benchmark:
        "results/benchmarks/analyse_study/{study}.tsv"
    resources:
        mem_mb=3000,
        runtime=60,
    conda:
        ENVIRONMENT
    script:
        "../scripts/analyse_study.py"


for rule_name, studies, files in alike("study_tables", tables_by_study):

    rule:
        name:
            rule_name
        input:
            numbers=rules.analyse_study.output.numbers,
        output:
            within("results/studies", {"{study}": [*files, "chapter.json"]}),
        wildcard_constraints:
            study=one_of(studies),
        params:
            source=code_checksum("study_tables"),
        log:
            "results/logs/study_tables/{study}.log",
        benchmark:
            "results/benchmarks/study_tables/{study}.tsv"
        resources:
            mem_mb=1000,
            runtime=10,
        conda:
            ENVIRONMENT
        script:
            "../scripts/study_tables.py"


rule study_figures:
    input:
        numbers=rules.analyse_study.output.numbers,
    output:
        within("results/studies", {"{study}": study_files.FIGURE_FILES}),
    params:
        source=code_checksum("study_figures", *plot_modules(study_files.FIGURES)),
    log:
        "results/logs/study_figures/{study}.log",
    benchmark:
        "results/benchmarks/study_figures/{study}.tsv"
    resources:
        mem_mb=1000,
        runtime=10,
    conda:
        ENVIRONMENT
    script:
        "../scripts/study_figures.py"
