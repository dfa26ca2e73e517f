rule summarise:
    """One table and one page for all families."""
    input:
        # Snakemake reads every input once for each output, so the manifest stands for the rest.
        expand("results/{family}/{name}", family=FAMILIES, name=layout.MANIFEST),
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
        mem_mb=500 + len(FAMILIES) // 100,
        runtime=2 + len(FAMILIES) // 500,
    params:
        results=subpath(output.table, parent=True),
        settings=lambda wildcards: WHOLE_CONFIG,
        # Not in the command, which reads the sheet itself: a change here redoes the report.
        sheet=lambda wildcards: [(row.name, row.source) for row in FAMILIES.values()],
    shell:
        "imlcs report --results {params.results:q} --settings {params.settings:q} 2> {log:q}"


onstart:
    claim_locks(getattr(workflow.persistence, "_lockfile", {}).values())


onerror:
    report_what_is_finished()
