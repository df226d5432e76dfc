# snakemake --profile workflow/profiles/slurm; it needs the extra `slurm`. Each rule states its own memory and run time.
executor: slurm
jobs: 100
latency-wait: 60
rerun-incomplete: true
retries: 1
# squeue works on every cluster; sacct, the plugin's default, needs accounting.
slurm-status-command: squeue
slurm-init-seconds-before-status-checks: 5
# To name a partition or an account:
# default-resources: {slurm_partition: short, slurm_account: reliability}
