# Only for runs with conda. imlcs is on no conda channel, and the rules always call the one that is
# installed beside Snakemake; this is what they call besides.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - coreutils
