# snakemake --profile workflow/profiles/slurm
# Each rule states its own threads, memory and run time. See docs/guides/running.md.
executor: slurm
jobs: 50
local-cores: 2 # figures and other short jobs run where Snakemake does
latency-wait: 60 # seconds for a shared file system to show a job's outputs
rerun-incomplete: true
# default-resources:
#   slurm_account: my_lab
#   slurm_partition: short
