rule fetch:
    """Download a family, on the submit host: compute nodes may be offline."""
    output:
        fasta="downloads/{download}.fasta",
        source="downloads/{download}.fasta.source.json",
    log:
        "logs/{download}.fetch.log",
    priority: 1
    localrule: True
    conda:
        "../envs/tools.yaml"
    threads: 1
    resources:
        imlcs_downloads=1,
        mem_mb=1000,
        runtime=60,
    params:
        query=lambda wildcards: DOWNLOADS[wildcards.download].fetch_arguments,
    shell:
        "imlcs fetch {params.query:q} -o {output.fasta:q} 2> {log:q}"


rule parse:
    """Check a family, and put its reference first. No cluster job is spent on a bad one."""
    input:
        source=source_of,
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
        row=row_of,
        settings=settings("windows", "syncs", "wrap", "realign"),
        folder=subpath(output.fasta, parent=True),
        outdated=outdated,
        # Not in the command: a change here redoes the family, whatever its files' dates.
        checksums=lambda wildcards: SURVEY.checksums(wildcards.family),
    shell:
        "imlcs stage parse {input.source:q} --row {params.row:q} --settings {params.settings:q}"
        " -o {params.folder:q}"
        " 2> {log:q} || {{ cat {log:q} >&2; rm -f {params.outdated:q}; exit 1; }}"
