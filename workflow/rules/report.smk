from bathtub.pipeline.home import TEMPLATES


rule report:
    input:
        datasets=expand(rules.assess.output.chapter, dataset=settings.datasets),
        papers=expand("results/papers/{paper}/chapter.json", paper=settings.papers),
        studies=expand(rules.study.output.chapter, study=settings.studies),
        audit=rules.audit.output.audit if settings.papers else [],
        files=lambda wildcards: list(settings.input_files.values()),
        templates=sorted(map(str, TEMPLATES.iterdir())),
    output:
        page="report/index.html",
    params:
        source=source_digest("report"),
        config=lambda wildcards: settings.shown,
        labels=lambda wildcards: list(settings.input_files),
    log:
        "results/logs/report.log",
    benchmark:
        "results/benchmarks/report.tsv"
    resources:
        mem_mb=2000,
        runtime=20,
    conda:
        ENVIRONMENT
    script:
        "../scripts/report.py"
