from bathtub.papers import PAPERS

paper_items = []


rule simulate_paper:
    input:
        printed=lambda wildcards: str(settings.paper_data / "printed" / f"{wildcards.paper}.csv"),
        data=lambda wildcards: PAPERS[wildcards.paper].data_files(settings.paper_data),
    output:
        rows="results/papers/{paper}/simulation/{shard}-of-{shards}.parquet",
    params:
        source=source_digest("papers"),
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


# A rule's outputs cannot depend on a wildcard, and each paper has its own tables and figures.
for key in settings.papers:
    items = [f"results/papers/{key}/{file}" for file in PAPERS[key].item_files]
    paper_items += items

    rule:
        name:
            f"reproduce_{key}"
        input:
            printed=str(settings.paper_data / "printed" / f"{key}.csv"),
            data=PAPERS[key].data_files(settings.paper_data),
            simulated=expand(
                rules.simulate_paper.output.rows,
                paper=[key] if PAPERS[key].simulates else [],
                shard=SHARDS,
                shards=settings.shards,
            ),
        output:
            items,
            audit=f"results/papers/{key}/audit.csv",
            chapter=f"results/papers/{key}/chapter.json",
        params:
            source=source_digest("papers"),
            paper=lambda wildcards, key=key: key,
            seed=settings.seed,
        log:
            f"results/logs/reproduce/{key}.log",
        benchmark:
            f"results/benchmarks/reproduce/{key}.tsv"
        resources:
            mem_mb=1500,
            runtime=20,
        conda:
            ENVIRONMENT
        script:
            "../scripts/reproduce.py"


rule audit:
    input:
        audits=expand("results/papers/{paper}/audit.csv", paper=settings.papers),
    output:
        audit="results/audit.csv",
    params:
        source=source_digest("reading"),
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
