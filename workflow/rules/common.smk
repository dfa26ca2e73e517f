import json
import os
import re
import subprocess
import sysconfig

from snakemake.exceptions import WorkflowError

from imlcs.errors import ImlcsError
from imlcs.project import layout
from imlcs.project.config import check_config
from imlcs.project.lock import claim_locks
from imlcs.project.sheet import read_sheet
from imlcs.project.survey import Survey

try:
    SETTINGS = check_config(config)
    FAMILIES = {row.folder: row for row in read_sheet(SETTINGS["families"])}
except ImlcsError as error:
    raise WorkflowError(str(error)) from None
DOWNLOADS = {row.download: row for row in FAMILIES.values() if row.download}
PAINTED = [folder for folder, row in FAMILIES.items() if row.structure]
SURVEY = Survey(FAMILIES, SETTINGS, "downloads")

# Rules call the imlcs that is installed beside this Snakemake, activated or not.
os.environ.update(PATH=os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()]))

# The public services see two requests at a time, unless --resources says otherwise.
if "imlcs_downloads" not in workflow.global_resources.keys():
    workflow.register_resource("imlcs_downloads", 2)


def outdated(wildcards, output):
    """The summary and the report. A job that fails removes them, as a module has no `onerror`."""
    results = os.path.dirname(os.path.dirname(output[0]))
    return [os.path.join(results, name) for name in layout.OWN_STARTS]


def settings(*keys):
    """Only the named ones, so that a change to another does not redo the rule."""
    return lambda wildcards: json.dumps({key: SETTINGS[key] for key in keys})


def row_of(wildcards):
    row = FAMILIES[wildcards.family]
    keys = "name", "folder", "reference", "aligned", "translate", "structure"
    return json.dumps({key: getattr(row, key) for key in keys})


def scored(*more):
    """A family's outputs, of which Snakemake's own report shows the plot and the regions."""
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
    subprocess.run(["imlcs", "report", "--settings", json.dumps(SETTINGS)])
    for path in filter(os.path.exists, ["results/summary.tsv", "results/report.html"]):
        os.utime(path, (1, 1))  # so that the next run never takes them for up to date
