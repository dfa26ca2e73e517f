rule score:
    """Everything about one family: its profile and motifs, every scan, and the plot."""
    input:
        fasta=rules.parse.output.fasta,
        facts=rules.parse.output.facts,
        warnings=rules.parse.output.warnings,
        checks=checks_before,
        structure=fetched_structure,
    output:
        list(scored()),
    log:
        "logs/{family}/score.log",
    wildcard_constraints:
        family=f"(?!(?:{'|'.join(map(re.escape, PAINTED))})/)[^/]+",
    group:
        group_of
    conda:
        "../envs/tools.yaml"
    threads: threads_of
    resources:
        mem_mb=memory_of,
        runtime=runtime_of,
    params:
        row=row_of,
        settings=settings(),
        folder=subpath(input.fasta, parent=True),
        outdated=outdated,
        record=record_of,
    shell:
        "imlcs stage score {input.fasta:q} --row {params.row:q} --settings {params.settings:q}"
        " -t {threads} -o {params.folder:q} --record {params.record:q}"
        " 2> {log:q} || {{ cat {log:q} >&2; rm -f {params.outdated:q}; exit 1; }}"


if PAINTED:

    use rule score as score_and_paint with:
        output:
            list(scored(*layout.PAINTED)),
        wildcard_constraints:
            family="|".join(map(re.escape, PAINTED)),
