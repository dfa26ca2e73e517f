rule fetch:
    """Download a family, on the submit host: compute nodes may be offline."""
    output:
        fasta="downloads/{download}.fasta",
        source="downloads/{download}.fasta.source.json",
    log:
        "logs/{download}.fetch.log",
    localrule: True
    conda:
        "../envs/tools.yaml"
    # Each takes half the machine, so that a public service sees two or three requests at a time.
    threads: max(1, os.cpu_count() // 2)
    resources:
        mem_mb=1000,
        runtime=60,
    params:
        query=lambda wildcards: DOWNLOADS[wildcards.download].fetch_arguments,
    shell:
        "imlcs fetch {params.query:q} -o {output.fasta:q} 2> {log:q}"


rule parse:
    """Check a family, and put its reference first."""
    input:
        source=source_of,
    output:
        fasta="results/{family}/{family}.fasta",
        facts="results/{family}/facts.json",
        warnings="results/{family}/warnings/parse.txt",
    log:
        "logs/{family}/parse.log",
    group:
        group_of
    conda:
        "../envs/tools.yaml"
    threads: 1
    resources:
        mem_mb=memory_of,
        runtime=runtime_of,
    params:
        options=lambda wildcards: [
            f"--family={FAMILIES[wildcards.family].name}",
            f"--reference={FAMILIES[wildcards.family].reference}",
        ],
    shell:
        "imlcs parse {input.source:q} {params.options:q} --facts {output.facts:q}"
        " -o {output.fasta:q} 2> {log:q} && cp {log:q} {output.warnings:q}"
