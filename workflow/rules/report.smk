from bathtub.pipeline.checksums import file_checksum
from bathtub.pipeline.home import TEMPLATES


rule report:
    input:
        datasets=expand("results/datasets/{dataset}/chapter.json", dataset=settings.datasets),
        papers=expand("results/papers/{paper}/chapter.json", paper=settings.papers),
        studies=expand("results/studies/{study}/chapter.json", study=settings.studies),
        audit=rules.audit.output if settings.papers else [],
        figures=[file for file in [*dataset_figures, *study_figures] if file.endswith(".svg")],
        inputs=[
            *expand(rules.ingest.output.inputs, dataset=settings.datasets),
            *expand(rules.compute_paper.output.inputs, paper=settings.papers),
        ],
    output:
        page="report/index.html",
    params:
        source=code_checksum("report"),
        templates=[file_checksum(path)[:16] for path in sorted(TEMPLATES.glob("*.*"))],
        config=lambda wildcards: settings.shown,
        labels=lambda wildcards: settings.input_files,
        graph=lambda wildcards: rule_graph(workflow.rules, "report", {"study": list(settings.studies), "paper": settings.papers}),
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
