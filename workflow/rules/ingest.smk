rule ingest:
    input:
        file=lambda wildcards: str(settings.datasets[wildcards.dataset].path),
    output:
        data="results/datasets/{dataset}/lifetimes.npz",
    params:
        source=source_digest("reading"),
        reading=lambda wildcards: settings.datasets[wildcards.dataset].reading,
    log:
        "results/logs/ingest/{dataset}.log",
    benchmark:
        "results/benchmarks/ingest/{dataset}.tsv"
    resources:
        mem_mb=memory,
        runtime=20,
    conda:
        ENVIRONMENT
    script:
        "../scripts/ingest.py"
