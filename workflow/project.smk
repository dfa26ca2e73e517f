# The imlcs workflow, as it is installed: run it with `snakemake --cores 2`, or with `imlcs run`.
# Its settings are in config/. Rules of your own go at the end, and can ask for any file in results/.

from imlcs import SNAKEFILE


include: SNAKEFILE


workflow.default_target = "all"
