rule plot:
    """Draw all of a family's tables."""
    input:
        rules.profile.output.table,
        "results/{family}/regions.tsv",
        expand("results/{{family}}/{scan}.tsv", scan=scan_names(SETTINGS)),
    output:
        report(
            "results/{family}/plot.{format,png|svg|pdf}",
            caption="../report/plot.rst",
            category="Plots",
            labels={"family": "{family}", "format": "{format}"},
        ),
    log:
        "logs/{family}/plot.{format}.log",
    group:
        group_of
    conda:
        "../envs/tools.yaml"
    threads: 1
    resources:
        mem_mb=500,
        runtime=2,
    shell:
        "imlcs plot {input:q} -o {output:q} 2> {log:q}"


rule summarise:
    """One table and one page for all families."""
    input:
        # Every file that it reads is listed, so that a deleted one is made again.
        expand(
            "results/{family}/{name}",
            family=FAMILIES,
            name=product_names(SETTINGS),
        ),
        expand("results/{family}/{family}.fasta", family=FAMILIES),
    output:
        table=report("results/summary.tsv", caption="../report/summary.rst", category="Summary"),
        page="results/report.html",
    log:
        "logs/summarise.log",
    localrule: True
    conda:
        "../envs/tools.yaml"
    threads: 1
    resources:
        mem_mb=500 + len(FAMILIES),
        runtime=2 + len(FAMILIES) // 500,
    params:
        results=subpath(output.table, parent=True),
        settings=lambda wildcards: json.dumps(SETTINGS),
        # Not in the command, which reads the sheet itself: a change here redoes the report.
        sheet=lambda wildcards: [(row.name, row.source) for row in FAMILIES.values()],
    shell:
        "imlcs report --results {params.results:q} --settings {params.settings:q} 2> {log:q}"


onerror:
    report_what_is_finished()
