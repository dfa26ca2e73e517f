# From protein families to conservation tables, plots and a report. See config/README.md.

from imlcs.analysis.config import in_utf8


configfile: in_utf8("config/config.yaml")


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"  # checks the config, the family sheet and the inputs
include: "workflow/rules/fetch.smk"  # the downloads of families, structures and databases
include: "workflow/rules/search.smk"
include: "workflow/rules/batches.smk" if PLAN.batches else "workflow/rules/families.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: True
    input:
        rules.summarise.output,
        rules.check_batches.output if PLAN.batches else [],
        OUTDATED,
    localrule: True
