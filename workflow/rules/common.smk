import json
import os
import re
import subprocess
import sysconfig

from snakemake.exceptions import WorkflowError

from imlcs.errors import ImlcsError
from imlcs.analysis import products as layout
from imlcs.runner.stale_locks import claim_locks
from imlcs.report.page import OWN_STARTS
from imlcs.analysis.searches import batches_of, database_of_project, rows_of_project
from imlcs.analysis.settings import SOURCES, settings_of
from imlcs.runner.plan import Survey

try:
    SETTINGS = settings_of(config)
    FAMILIES = {row.folder: row for row in rows_of_project(SETTINGS)}
    BATCHES = batches_of(FAMILIES.values())
    DATABASE = database_of_project(SETTINGS)[0] if BATCHES else None
except ImlcsError as error:
    raise WorkflowError(str(error)) from None
if workflow.is_main_process:
    SETTINGS.warn_of_long_windows()
WHOLE_CONFIG = json.dumps(SETTINGS.as_config() | SETTINGS.as_config(*SOURCES))
DOWNLOADS = {row.download: row for row in FAMILIES.values() if row.download}
PAINTED = [folder for folder, row in FAMILIES.items() if row.structure]
BATCH_OF = {row.folder: batch for batch, rows in BATCHES.items() for row in rows}
SURVEY = Survey(FAMILIES, SETTINGS, "downloads")

# Rules call the imlcs that is installed beside this Snakemake, activated or not.
os.environ.update(PATH=os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()]))

# The public services see two requests at a time, unless --resources says otherwise.
if "imlcs_downloads" not in workflow.global_resources.keys():
    workflow.register_resource("imlcs_downloads", 2)


def outdated(wildcards, output):
    """The summary and the report. A job that fails removes them, as a module has no `onerror`."""
    results = os.path.dirname(os.path.dirname(output[0]))
    return [os.path.join(results, name) for name in OWN_STARTS]


def outdated_by_search(wildcards, output):
    project = os.path.dirname(os.path.dirname(output[0]))
    return [os.path.join(project, "results", name) for name in OWN_STARTS]


def source_of(wildcards):
    """A query's family lies beside the table of its batch."""
    batch = BATCH_OF.get(wildcards.family)
    return f"searches/batch{batch}.tsv" if batch else SURVEY.source(wildcards.family)


def queries_of(wildcards):
    return BATCHES[int(wildcards.batch)]


def fetched_structure(wildcards):
    row = FAMILIES[wildcards.family]
    return [row.structure] if row.structure_id else []


def record_of(wildcards, output):
    """Beside the job's log. A module's prefix is on the outputs, but not on a parameter."""
    project = os.path.dirname(os.path.dirname(os.path.dirname(output[0])))
    return os.path.join(project, "logs", wildcards.family, "files.json")


def settings(*keys):
    """Only the named ones, if any are, so that a change to another does not redo the rule."""
    return lambda wildcards: json.dumps(SETTINGS.as_config(*keys))


def row_of(wildcards):
    row = FAMILIES[wildcards.family]
    keys = "name", "folder", "reference", "aligned", "translate", "structure"
    keys += tuple(key for key in ("genetic_code", "structure_id") if getattr(row, key))
    cells = {key: getattr(row, key) for key in keys} | {"source": row.shown_source}
    return json.dumps(cells | ({"query": ["", ""]} if row.query else {}))


def scored(*more):
    """A family's outputs, of which Snakemake's own report shows the plot and the motifs."""
    shown = {"plot.png": "plot", "regions.tsv": "regions"}
    for name in (*layout.scored_names(SETTINGS), *more):
        path = f"results/{{family}}/{name}"
        if name in shown:
            caption, category = f"../report/{shown[name]}.rst", shown[name].title()
            path = report(path, caption=caption, category=category, labels={"family": "{family}"})
        yield path


def bad_families():
    return SURVEY.bad if workflow.is_main_process else []


def checks_before(wildcards):
    """Without --keep-going, a bad family must fail before any other is scored."""
    if getattr(workflow.execution_settings, "keep_going", False):
        return []
    return [f"results/{folder}/facts.json" for folder in bad_families()]


def group_of(wildcards):
    """On a cluster, small families share jobs. One that is bad, or not here yet, shares none."""
    sound = SURVEY.shape(wildcards.family) is not None
    return "small" if sound and SURVEY.needs(wildcards.family).small else "large"


def threads_of(wildcards):
    return SURVEY.needs(wildcards.family).threads


def memory_of(wildcards, attempt):
    return attempt * SURVEY.needs(wildcards.family).mem_mb


def runtime_of(wildcards, attempt):
    return attempt * SURVEY.needs(wildcards.family).minutes


def report_what_is_finished():
    """After a failure: say what failed, and summarise the families that did not."""
    os.makedirs("results", exist_ok=True)
    subprocess.run(["imlcs", "report", "--settings", WHOLE_CONFIG])
    for path in filter(os.path.exists, (f"results/{name}" for name in OWN_STARTS)):
        os.utime(path, (1, 1))  # so that the next run never takes them for up to date
