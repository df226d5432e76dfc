from bathtub.papers.contents import CONTENTS

paper_files = {key: CONTENTS[key].files for key in settings.papers}
paper_items = within("results/papers", paper_files)


rule simulate_paper:
    output:
        rows="results/papers/{paper}/simulation/{shard}-of-{shards}.parquet",
    params:
        source=paper_code("simulate_paper", "simulate"),
        seed=settings.seed,
    log:
        "results/logs/simulate_paper/{paper}/{shard}-of-{shards}.log",
    benchmark:
        "results/benchmarks/simulate_paper/{paper}/{shard}-of-{shards}.tsv"
    resources:
        mem_mb=1500,
        runtime=20,
    conda:
        ENVIRONMENT
    script:
        "../scripts/simulate_paper.py"


rule compute_paper:
    input:
        files=lambda wildcards: by_content(*PAPERS[wildcards.paper].input_files(settings.paper_data)),
        simulated=simulated_rows,
    output:
        numbers="results/papers/{paper}/numbers.json",
        inputs="results/papers/{paper}/inputs.json",
    params:
        source=paper_code("compute_paper", "compute"),
        folder=str(settings.paper_data),
        seed=settings.seed,
    log:
        "results/logs/compute_paper/{paper}.log",
    benchmark:
        "results/benchmarks/compute_paper/{paper}.tsv"
    resources:
        mem_mb=1500,
        runtime=20,
    conda:
        ENVIRONMENT
    script:
        "../scripts/compute_paper.py"


# A rule's outputs cannot vary with a wildcard, and each paper has its own tables and figures.
for key, files in paper_files.items():

    rule:
        name:
            f"reproduce_{key}"
        input:
            numbers=f"results/papers/{key}/numbers.json",
        output:
            within("results/papers", {key: [*files, "audit.csv", "items.csv", "chapter.json"]}),
        params:
            source=code_checksum("reproduce", PAPERS[key].module_name("show")),
        log:
            f"results/logs/reproduce/{key}.log",
        benchmark:
            f"results/benchmarks/reproduce/{key}.tsv"
        resources:
            mem_mb=1000,
            runtime=10,
        conda:
            ENVIRONMENT
        script:
            "../scripts/reproduce.py"


rule audit:
    input:
        audit=expand("results/papers/{paper}/audit.csv", paper=settings.papers),
        by_item=expand("results/papers/{paper}/items.csv", paper=settings.papers),
    output:
        audit="results/audit.csv",
        by_item="results/audit_items.csv",
    params:
        source=code_checksum("audit"),
    log:
        "results/logs/audit.log",
    benchmark:
        "results/benchmarks/audit.tsv"
    resources:
        mem_mb=500,
        runtime=5,
    conda:
        ENVIRONMENT
    script:
        "../scripts/audit.py"
