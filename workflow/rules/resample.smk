rule resample:
    input:
        data=rules.ingest.output.data,
        estimates=rules.fit.output.estimates,
    output:
        rows="results/datasets/{dataset}/resamples/{shard}-of-{shards}.parquet",
    params:
        source=code_checksum("resample"),
        formulas=lambda wildcards: settings.datasets[wildcards.dataset].formulas,
        resamples=settings.resamples,
        seed=settings.seed,
    log:
        "results/logs/resample/{dataset}/{shard}-of-{shards}.log",
    benchmark:
        "results/benchmarks/resample/{dataset}/{shard}-of-{shards}.tsv"
    resources:
        mem_mb=memory,
        runtime=20 + settings.resamples // (100 * settings.shards),
    conda:
        ENVIRONMENT
    script:
        "../scripts/resample.py"
