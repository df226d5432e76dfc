rule ingest:
    input:
        file=lambda wildcards: by_content(settings.datasets[wildcards.dataset].path),
    output:
        data="results/datasets/{dataset}/lifetimes.npz",
        inputs="results/datasets/{dataset}/inputs.json",
    params:
        source=code_checksum("ingest"),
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
