# From protein families to conservation tables, plots and a report. See config/README.md.

from imlcs.project.config import in_utf8


configfile: in_utf8("config/config.yaml")


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"  # checks the config, the family sheet and the families
include: "workflow/rules/families.smk"  # fetch, parse
include: "workflow/rules/search.smk"  # search, and the downloads of databases and structures
include: "workflow/rules/scores.smk"  # score
include: "workflow/rules/report.smk"  # summarise


rule all:
    default_target: True
    input:
        rules.summarise.output,
    localrule: True
