if PLAN.searches:

    rule search:
        """Find the families of a batch of queries, in shared passes over the database."""
        input:
            database=PLAN.database,
            proteins=lambda wildcards: PLAN.fetched(queries_of(wildcards), with_structures=False),
        output:
            # The families lie beside it. As outputs, all would be deleted for one new query.
            "searches/batch{batch}.tsv",
            touch(SEARCHED),
        log:
            "logs/search{batch}.log",
        conda:
            "../envs/tools.yaml"
        threads: 8
        resources:
            mem_mb=lambda wildcards, threads, attempt: attempt
            * SURVEY.megabytes_to_search(queries_of(wildcards), threads),
            runtime=lambda wildcards, attempt: attempt
            * SURVEY.minutes_to_search(queries_of(wildcards), PLAN.database),
        params:
            work=lambda wildcards: json.dumps([int(wildcards.batch), PLAN.database]),
            settings=settings(*SOURCES),
            folders=folders,
            origin=origin_of_search,
        shell:
            f"imlcs stage search{STAGE}"
