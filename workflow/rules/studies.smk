rule simulate_study:
    output:
        rows="results/studies/{study}/simulation/{shard}-of-{shards}.parquet",
    params:
        source=source_digest("studies"),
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


rule study:
    input:
        simulated=expand(rules.simulate_study.output.rows, shard=SHARDS, shards=settings.shards, allow_missing=True),
        data=lambda wildcards: expand(rules.ingest.output.data, dataset=settings.studies[wildcards.study].datasets),
    output:
        chapter="results/studies/{study}/chapter.json",
    params:
        source=source_digest("studies"),
        study=lambda wildcards: settings.studies[wildcards.study].with_datasets,
        formulas=lambda wildcards: settings.studies[wildcards.study].formulas,
        seed=settings.seed,
    log:
        "results/logs/study/{study}.log",
    benchmark:
        "results/benchmarks/study/{study}.tsv"
    resources:
        mem_mb=3000,
        runtime=60,
    conda:
        ENVIRONMENT
    script:
        "../scripts/study.py"
