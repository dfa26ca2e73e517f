# From protein families to conservation tables, plots and a report. See config/README.md.

from imlcs.analysis.config import in_utf8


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
        # So that a deleted one is made again.
        expand("results/{family}/{name}", family=FAMILIES, name=layout.scored_names(SETTINGS)),
        expand("results/{family}/{name}", family=PAINTED, name=layout.PAINTED),
        expand("results/{family}/facts.json", family=FAMILIES),
        expand("results/{family}/{family}.fasta", family=FAMILIES),
    localrule: True
