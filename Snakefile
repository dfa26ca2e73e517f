# From protein families to conservation tables, plots and a report. See config/README.md.


configfile: "config/config.yaml"


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"  # checks the config and the family sheet
include: "workflow/rules/families.smk"  # fetch, parse
include: "workflow/rules/scores.smk"  # scan_lockstep, scan_aligned, profile
include: "workflow/rules/report.smk"  # plot, summarise


rule all:
    default_target: True
    input:
        rules.summarise.output,
    localrule: True
