from snakemake.utils import min_version

min_version("9.0")


include: "workflow/rules/settings.smk"
include: "workflow/rules/ingest.smk"
include: "workflow/rules/fit.smk"
include: "workflow/rules/resample.smk"
include: "workflow/rules/analyse.smk"
include: "workflow/rules/exhibits.smk"
include: "workflow/rules/papers.smk"
include: "workflow/rules/studies.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: True
    localrule: True
    input:
        rules.report.output,
        dataset_tables,
        dataset_figures,
        paper_items,
        study_tables,
        study_figures,


guard.check_inputs(workflow, settings.input_files.values())


onstart:
    guard.check_outputs(workflow)
    preloaded.start(workflow, {name for dataset in settings.datasets.values() for name in dataset.families})
    if os.getenv("BATHTUB_PROGRESS") == "brief":
        show_briefly(workflow.dag)


onsuccess:
    print(f"The report is {Path(rules.report.output.page).resolve()}")
