rule scan_lockstep:
    """The paper's scan, at one window size."""
    input:
        fasta=rules.parse.output.fasta,
    output:
        table="results/{family}/lockstep.w{window,[0-9]+}.tsv",
        warnings="results/{family}/warnings/lockstep.w{window,[0-9]+}.txt",
    log:
        "logs/{family}/lockstep.w{window}.log",
    group:
        group_of
    conda:
        "../envs/tools.yaml"
    threads: threads_of
    resources:
        mem_mb=memory_of,
        runtime=runtime_of,
    params:
        options=options("step", "groups", "alphabet", "budget")
        + ([] if SETTINGS["wrap"] else ["--no-wrap"]),
    shell:
        "imlcs scan {input.fasta:q} -w {wildcards.window} {params.options:q} -t {threads}"
        " -o {output.table:q} 2> {log:q} && cp {log:q} {output.warnings:q}"


rule scan_aligned:
    """Windows in register, at one size, with panels and the chance level."""
    input:
        fasta=rules.parse.output.fasta,
    output:
        table="results/{family}/aligned.w{window,[0-9]+}.tsv",
        warnings="results/{family}/warnings/aligned.w{window,[0-9]+}.txt",
    log:
        "logs/{family}/aligned.w{window}.log",
    group:
        group_of
    conda:
        "../envs/tools.yaml"
    threads: threads_of
    resources:
        mem_mb=memory_of,
        runtime=runtime_with_shuffles,
    params:
        options=options("step", "groups", "alphabet", "budget", "panel", "shuffles", "seed")
        + REALIGN,
    shell:
        "imlcs scan {input.fasta:q} --sync aligned -w {wildcards.window} {params.options:q}"
        " -t {threads} -o {output.table:q} 2> {log:q} && cp {log:q} {output.warnings:q}"


rule profile:
    """A score for each residue, and the regions that stand out."""
    input:
        fasta=rules.parse.output.fasta,
    output:
        table="results/{family}/profile.tsv",
        regions=report(
            "results/{family}/regions.tsv",
            caption="../report/regions.rst",
            category="Regions",
            labels={"family": "{family}"},
        ),
        bed="results/{family}/regions.bed",
        jalview="results/{family}/profile.jalview.txt",
        warnings="results/{family}/warnings/profile.txt",
    log:
        "logs/{family}/profile.log",
    group:
        group_of
    conda:
        "../envs/tools.yaml"
    threads: threads_of
    resources:
        mem_mb=memory_of,
        runtime=runtime_of,
    params:
        options=options("groups", "alphabet") + REALIGN,
    shell:
        "imlcs profile {input.fasta:q} {params.options:q} -t {threads} -o {output.table:q}"
        " --regions {output.regions:q} --bed {output.bed:q} --jalview {output.jalview:q}"
        " 2> {log:q} && cp {log:q} {output.warnings:q}"
