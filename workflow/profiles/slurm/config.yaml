# Use with: snakemake --profile profiles/slurm, or imlcs run --workflow-profile profiles/slurm
executor: slurm
jobs: 100
# The most cores in one Slurm job. Grouped steps beyond that run one after another.
cores: 8
# Each retry asks for more memory and time.
retries: 1
latency-wait: 30
group-components:
  - small=20

# Name a partition or an account, if your cluster wants one:
# default-resources:
#   slurm_partition: short
#   slurm_account: my-lab

# If your cluster keeps no accounts (sacct fails):
# slurm-status-command: squeue
# slurm-no-account: true
