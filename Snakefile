from snakemake.utils import min_version

min_version("9.0")


include: "workflow/rules/settings.smk"
include: "workflow/rules/ingest.smk"
include: "workflow/rules/fit.smk"
include: "workflow/rules/resample.smk"
include: "workflow/rules/assess.smk"
include: "workflow/rules/papers.smk"
include: "workflow/rules/studies.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: True
    localrule: True
    input:
        rules.report.output,
        expand(rules.assess.output.fits, dataset=settings.datasets),
        paper_items,


onsuccess:
    print(f"The report is {Path(rules.report.output.page).resolve()}")
