# Two jobs for each family, as long as `families_per_job` is 1.


rule parse:
    """Check a family, and put its reference first. No cluster job is spent on a bad one."""
    input:
        source=lambda wildcards: PLAN.sources(rows_of(wildcards), with_structures=False),
    output:
        fasta="results/{family}/{family}.fasta",
        facts="results/{family}/facts.json",
        warnings="results/{family}/warnings/parse.txt",
    log:
        "logs/{family}/parse.log",
    priority: 1
    localrule: True
    conda:
        "../envs/tools.yaml"
    threads: 1
    resources:
        mem_mb=memory_of,
        runtime=10,
    params:
        work=work_of,
        settings=settings("windows", "syncs", "wrap", "realign"),
        folders=folders,
        origin=origin_of,
    shell:
        f"imlcs stage parse{STAGE}"


for steps, families in PLAN.patterns_by_steps().items():

    rule:
        """Everything about one family: its profile and motifs, every scan, and the plot."""
        name:
            "_and_".join(["score", *steps])
        input:
            fasta=rules.parse.output.fasta,
            facts=rules.parse.output.facts,
            warnings=rules.parse.output.warnings,
            checks=checks_before,
            source=lambda wildcards: PLAN.sources(rows_of(wildcards)),
        output:
            list(scored(steps)),
        log:
            "logs/{family}/score.log",
        wildcard_constraints:
            family=families,
        group:
            group_of
        conda:
            "../envs/tools.yaml"
        threads: threads_of
        resources:
            mem_mb=memory_of,
            runtime=runtime_of,
        params:
            work=work_of,
            settings=settings(),
            folders=folders,
            origin=origin_of,
        shell:
            f"imlcs stage score{STAGE}"
