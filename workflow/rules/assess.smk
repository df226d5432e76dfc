rule assess:
    input:
        data=rules.ingest.output.data,
        estimates=rules.fit.output.estimates,
        resamples=expand(rules.resample.output.rows, shard=SHARDS, shards=settings.shards, allow_missing=True),
    output:
        fits="results/datasets/{dataset}/fits.csv",
        chapter="results/datasets/{dataset}/chapter.json",
    params:
        source=source_digest("plots", "report/dataset"),
        formulas=lambda wildcards: settings.datasets[wildcards.dataset].formulas,
        presentation=lambda wildcards: settings.datasets[wildcards.dataset].presentation,
        resamples=settings.resamples,
        seed=settings.seed,
    log:
        "results/logs/assess/{dataset}.log",
    benchmark:
        "results/benchmarks/assess/{dataset}.tsv"
    resources:
        mem_mb=memory,
        runtime=20 + settings.resamples // 1000,
    conda:
        ENVIRONMENT
    script:
        "../scripts/assess.py"
