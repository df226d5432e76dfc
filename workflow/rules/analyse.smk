rule analyse:
    input:
        data=rules.ingest.output.data,
        estimates=rules.fit.output.estimates,
        resamples=expand(rules.resample.output.rows, shard=SHARDS, shards=settings.shards, allow_missing=True),
    output:
        numbers="results/datasets/{dataset}/numbers.json",
    params:
        source=code_checksum("analyse", *(f"bathtub.analysis.sections.{section.module}" for section in SECTIONS if section.computed)),
        formulas=lambda wildcards: settings.datasets[wildcards.dataset].formulas,
        asked=lambda wildcards: settings.datasets[wildcards.dataset].asked,
        resamples=settings.resamples,
        seed=settings.seed,
    log:
        "results/logs/analyse/{dataset}.log",
    benchmark:
        "results/benchmarks/analyse/{dataset}.tsv"
    resources:
        mem_mb=memory,
        runtime=20 + settings.resamples // 1000,
    conda:
        ENVIRONMENT
    script:
        "../scripts/analyse.py"
