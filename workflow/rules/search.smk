if BATCHES:

    rule search:
        """Find the families of a batch of queries, in shared passes over the database."""
        input:
            database=DATABASE,
            proteins=lambda wildcards: [
                f"downloads/{row.download}.fasta" for row in queries_of(wildcards) if row.download
            ],
        output:
            # The families lie beside it. As outputs, all would be deleted for one new query.
            "searches/batch{batch}.tsv",
        log:
            "logs/search{batch}.log",
        conda:
            "../envs/tools.yaml"
        threads: 8
        resources:
            mem_mb=lambda wildcards, attempt: attempt * 1500,
            runtime=lambda wildcards, attempt: attempt
            * SURVEY.minutes_to_search(queries_of(wildcards)),
        params:
            settings=settings(*SOURCES),
            outdated=outdated_by_search,
            # Not in the command, which reads the sheet itself: a change here redoes the batch.
            checksum=lambda wildcards: SURVEY.search_checksum(queries_of(wildcards)),
        shell:
            "imlcs stage search {input.database:q} --settings {params.settings:q} -t {threads}"
            " --batch {wildcards.batch} -o {output:q}"
            " 2> {log:q} || {{ cat {log:q} >&2; rm -f {params.outdated:q}; exit 1; }}"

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


if any(row.structure_id for row in FAMILIES.values()):

    use rule fetch as fetch_structure with:
        output:
            fasta="downloads/{structure}.cif",
            source="downloads/{structure}.cif.source.json",
        log:
            "logs/{structure}.fetch.log",
        params:
            query=lambda wildcards: ["--structure", wildcards.structure],
