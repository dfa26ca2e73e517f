import json
import logging
import os
import re
import sysconfig
import time
from pathlib import Path

from snakemake.exceptions import WorkflowError

from imlcs.analysis.products import OPTIONAL, parsed_names, scored_names
from imlcs.analysis.row import own_files
from imlcs.analysis.settings import SOURCES
from imlcs.errors import ERROR_PREFIX, ImlcsError, format_warnings_plainly, warn
from imlcs.report.stored import NOT_RUN
from imlcs.runner.guard import Guard
from imlcs.runner.jobs import format_row
from imlcs.runner.plan import BATCH_FETCHED, BATCH_SCORED, SCORED, SEARCHED, Plan
from imlcs.runner.resources import Survey
from imlcs.runner.stale_locks import claim_locks
from imlcs.store.checksums import checksum_of_values, input_checksum, program_checksum
from imlcs.store.names import MANIFEST, REPORT_FILES

format_warnings_plainly()
try:
    # A module may have a prefix for all, or another name for its results.
    LOGS, RESULTS = (
        Path(workflow.modifier.modify_path(f"{name}/x", "output")).parent
        for name in ("logs", "results")
    )
    PLAN = Plan(config, LOGS.parent, RESULTS)
    OUTDATED = []
    if workflow.is_main_process:
        PLAN.settings.warn_of_long_windows()
        PLAN.check_inputs(workflow.configfiles)
        OUTDATED = PLAN.outdated_stamps()
        if len(OUTDATED) >= 100 and "families_per_job" not in config:
            warn("for many small families, 'families_per_job: 50' in the config is much faster")
except ImlcsError as error:
    raise WorkflowError(str(error)) from None
SURVEY = Survey(PLAN.rows, PLAN.project, PLAN.settings)
logging.getLogger("snakemake").addHandler(Guard(PLAN, workflow))

# Rules call the imlcs that is installed beside this Snakemake, activated or not.
os.environ.update(PATH=os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()]))

# The public services see two requests at a time, unless --resources says otherwise.
if "imlcs_downloads" not in workflow.global_resources.keys():
    workflow.register_resource("imlcs_downloads", 2)

STAGE = (
    " {params.work:q} --settings {params.settings:q} --folders {params.folders:q} -t {threads}"
    " 2> {log:q} || {{ cat {log:q} >&2; exit 1; }}"
)


def folders(wildcards):
    return [str(PLAN.project), str(PLAN.results)]


def settings(*keys):
    """Only the named ones, if any are, so that a change to another does not redo the rule."""
    return lambda wildcards: json.dumps(PLAN.settings.as_config(*keys))


def rows_of(wildcards):
    """Those of a job that scores."""
    return PLAN.batches[int(wildcards.batch)] if PLAN.batches else [PLAN.rows[wildcards.family]]


def work_of(wildcards):
    return f"[{', '.join(map(format_row, rows_of(wildcards)))}]"


def origin_of(wildcards):
    """Not in any command: a change here redoes the job, whatever its files' dates."""
    inputs = map(input_checksum, own_files(rows_of(wildcards)))
    return checksum_of_values(program_checksum(), *inputs)


def queries_of(wildcards):
    return PLAN.searches[int(wildcards.batch)]


def origin_of_search(wildcards):
    own = PLAN.database_checksum if os.path.isabs(PLAN.database) else None
    return checksum_of_values(own, [(row.folder, row.query) for row in queries_of(wildcards)])


def any_file():
    """A pattern for the names in a family's folder."""
    names = [*parsed_names("")[1:], *scored_names(PLAN.settings, OPTIONAL)]
    return "|".join([*map(re.escape, names), r"(?P=family)\.fasta"])


def scored(steps):
    """A family's outputs, of which Snakemake's own report shows the plot and the motifs."""
    shown = {"plot.png": "plot", "regions.tsv": "regions"}
    for name in scored_names(PLAN.settings, steps):
        path = f"results/{{family}}/{name}"
        if name in shown:
            caption, category = f"../report/{shown[name]}.rst", shown[name].title()
            path = report(path, caption=caption, category=category, labels={"family": "{family}"})
        yield path
    yield touch(SCORED)


def checks_before(wildcards):
    """Without --keep-going, a bad family must fail before any other is scored."""
    if getattr(workflow.execution_settings, "keep_going", False) or not workflow.is_main_process:
        return []
    return [f"results/{folder}/facts.json" for folder in SURVEY.bad]


def state_of(wildcards):
    """Snakemake takes a file that it has restored after a failure for new, unless this changes."""
    return "scored" if PLAN.is_current(wildcards.family) else f"not-scored-{time.time()}"


def group_of(wildcards):
    """On a cluster, small families share jobs. One that is bad, or not here yet, shares none."""
    is_small = SURVEY.shape(wildcards.family) and SURVEY.needs(rows_of(wildcards)).small
    return "small" if is_small else "large"


def threads_of(wildcards):
    return SURVEY.needs(rows_of(wildcards)).threads


def memory_of(wildcards, attempt):
    return attempt * SURVEY.needs(rows_of(wildcards)).mem_mb


def runtime_of(wildcards, attempt):
    return attempt * SURVEY.needs(rows_of(wildcards)).minutes


def report_what_is_finished():
    """After a failure: say what failed, and summarise the families that did not."""
    for family in PLAN.summarise():
        if family.error != NOT_RUN:
            logger.warning(f"{ERROR_PREFIX}{family.name} is not finished: {family.error}")
    for name in REPORT_FILES:
        os.utime(PLAN.results / name, (1, 1))  # so that the next run never takes it for up to date
