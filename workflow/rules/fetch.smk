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
        query=lambda wildcards: PLAN.downloads[f"downloads/{wildcards.download}.fasta"].arguments,
    shell:
        "imlcs fetch {params.query:q} -o {output.fasta:q} 2> {log:q}"


if PLAN.searches:

    use rule fetch as fetch_database with:
        output:
            fasta="downloads/{database}.fasta.gz",
            source="downloads/{database}.fasta.gz.source.json",
        log:
            "logs/{database}.database.log",
        resources:
            imlcs_downloads=1,
            mem_mb=1000,
            runtime=1440,
        params:
            query=lambda wildcards: ["--database", wildcards.database],


if any(row.structure_id for row in PLAN.rows.values()):

    use rule fetch as fetch_structure with:
        output:
            fasta="downloads/{structure}.cif",
            source="downloads/{structure}.cif.source.json",
        log:
            "logs/{structure}.fetch.log",
        params:
            query=lambda wildcards: ["--structure", wildcards.structure],
