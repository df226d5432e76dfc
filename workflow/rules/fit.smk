rule fit:
    input:
        data=rules.ingest.output.data,
    output:
        estimates="results/datasets/{dataset}/estimates.json",
    params:
        source=code_checksum("fit"),
        families=lambda wildcards: settings.datasets[wildcards.dataset].families,
        fixed=lambda wildcards: settings.datasets[wildcards.dataset].asked.get("fixed"),
        acts_on=lambda wildcards: settings.datasets[wildcards.dataset].asked.get("acts_on"),
        repair=lambda wildcards: settings.datasets[wildcards.dataset].asked.get("repair"),
        formulas=lambda wildcards: settings.datasets[wildcards.dataset].formulas,
    log:
        "results/logs/fit/{dataset}.log",
    benchmark:
        "results/benchmarks/fit/{dataset}.tsv"
    resources:
        mem_mb=memory,
        runtime=30,
    conda:
        ENVIRONMENT
    script:
        "../scripts/fit.py"
