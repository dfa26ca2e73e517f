# One job for several families. Its only output is its stamp: the families' files would all be
# deleted for one that is bad or new, and Snakemake's time grows with their number.


rule fetch_batch:
    """Download what is missing of a batch, on the submit host."""
    output:
        BATCH_FETCHED,
    log:
        "logs/batch{batch}.downloads.log",
    priority: 1
    localrule: True
    conda:
        "../envs/tools.yaml"
    threads: 1
    resources:
        imlcs_downloads=1,
        mem_mb=1000,
        runtime=600,
    params:
        work=lambda wildcards: json.dumps(PLAN.fetches[int(wildcards.batch)]),
        settings=lambda wildcards: "{}",
        folders=folders,
    shell:
        f"imlcs stage fetch_batch --stamp {{output:q}}{STAGE}"


rule score_batch:
    """Read and score the families of a batch that are not up to date."""
    input:
        lambda wildcards: PLAN.sources(rows_of(wildcards)),
    output:
        BATCH_SCORED,
    log:
        "logs/batch{batch}.log",
    wildcard_constraints:
        batch=r"\d+",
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
        f"imlcs stage score_batch --stamp {{output:q}}{STAGE}"


rule family_file:
    """Only for a file that is asked for by its path: its batch has written it, or has failed to."""
    input:
        lambda wildcards: BATCH_SCORED.format(batch=PLAN.batch_of[wildcards.family]),
    output:
        update("results/{family}/{name}"),
    log:
        "logs/{family}/{name}.log",
    wildcard_constraints:
        family="[^/]+",
        name=any_file(),
    localrule: True
    conda:
        "../envs/tools.yaml"
    params:
        state=state_of,
        why=lambda wildcards: str(PLAN.project / "logs" / wildcards.family / "score.log"),
    shell:
        "test {params.state} = scored || {{ cat {params.why:q} | tee {log:q} >&2; exit 1; }}"


rule check_batches:
    """Fail if a family has, now that the others are scored and in the report."""
    input:
        "results/summary.tsv",
    output:
        touch("logs/batches.checked"),
    log:
        "logs/check_batches.log",
    localrule: True
    conda:
        "../envs/tools.yaml"
    params:
        folders=folders,
    shell:
        "imlcs stage check --folders {params.folders:q} 2>&1 | tee {log:q} >&2"
