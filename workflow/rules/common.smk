import json
import os
import subprocess
import sysconfig

from snakemake.exceptions import WorkflowError

from imlcs.errors import ImlcsError
from imlcs.project.config import check_config
from imlcs.project.resources import estimate
from imlcs.project.results import product_names, scan_names
from imlcs.project.sheet import read_sheet

try:
    SETTINGS = check_config(config)
    FAMILIES = {row.folder: row for row in read_sheet(SETTINGS["families"])}
except ImlcsError as error:
    raise WorkflowError(str(error)) from None
DOWNLOADS = {row.download: row for row in FAMILIES.values() if row.download}
REALIGN = ["--realign"] if SETTINGS["realign"] else []

# Rules call the imlcs that is installed beside this Snakemake, activated or not.
os.environ.update(PATH=os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()]))


def source_of(wildcards):
    row = FAMILIES[wildcards.family]
    return row.path or f"downloads/{row.download}.fasta"


def options(*keys):
    """Only the named settings, so that a change to another one does not redo the rule."""
    return [f"--{key}={SETTINGS[key]}" for key in keys if SETTINGS[key] is not None]


def needs(wildcards, shuffles=0):
    return estimate(FAMILIES[wildcards.family], source_of(wildcards), shuffles)


def group_of(wildcards):
    """On a cluster, small families share jobs. The others get a job each."""
    return "small" if needs(wildcards).small else "large"


def threads_of(wildcards):
    return needs(wildcards).threads


def memory_of(wildcards, attempt):
    return attempt * needs(wildcards).mem_mb


def runtime_of(wildcards, attempt):
    return attempt * needs(wildcards).minutes


def runtime_with_shuffles(wildcards, attempt):
    return attempt * needs(wildcards, SETTINGS["shuffles"]).minutes


def report_what_is_finished():
    """After a failure: say what failed, and summarise the families that did not."""
    os.makedirs("results", exist_ok=True)
    subprocess.run(["imlcs", "report", "--settings", json.dumps(SETTINGS)])
    for path in filter(os.path.exists, ["results/summary.tsv", "results/report.html"]):
        os.utime(path, (1, 1))  # so that the next run never takes them for up to date
