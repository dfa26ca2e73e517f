rule summarise:
    """One table and one page for all families."""
    input:
        # Snakemake reads every input once for each output, so a manifest stands for its folder.
        expand(BATCH_SCORED, batch=PLAN.batches)
        or expand("results/{family}/{name}", family=PLAN.rows, name=MANIFEST),
    output:
        table=report("results/summary.tsv", caption="../report/summary.rst", category="Summary"),
        page="results/report.html",
        motifs="results/summary.motifs.tsv",
    log:
        "logs/summarise.log",
    localrule: True
    conda:
        "../envs/tools.yaml"
    threads: 1
    resources:
        mem_mb=500 + len(PLAN.rows) // 100,
        runtime=2 + len(PLAN.rows) // 500,
    params:
        # Not in the command, which reads the sheet itself: a change here redoes the report.
        sheet=lambda wildcards: [(row.name, row.source) for row in PLAN.rows.values()],
        work="[]",
        settings=settings(*PLAN.settings.as_config(), *SOURCES),
        folders=folders,
    shell:
        f"imlcs stage summarise{STAGE}"


onstart:
    claim_locks(workflow.persistence.all_inputfiles(), workflow.persistence.all_outputfiles())


onerror:
    report_what_is_finished()
