import os
import random
import re
import signal
import subprocess

import pytest
from samples import IMLCS, fasta, relatives


class Project:
    """A folder with a space in its name, and no activated environment."""

    def __init__(self, parent):
        self.folder = parent / "my lab"
        (self.folder / "config").mkdir(parents=True)
        self.write("config/config.yaml", "windows: [5]\nshuffles: 3\n")
        self.write("config/families.tsv", "family\tsource\n")

    def write(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(text)

    def read(self, name):
        return (self.folder / name).read_text()

    def add(self, name, source=None, seed=0):
        if source is None:
            source = f"it's $(here) {seed}.fa"
            self.write(source, fasta(relatives(random.Random(seed), 6, 60)))
        self.write("config/families.tsv", self.read("config/families.tsv") + f"{name}\t{source}\n")

    def start(self, *arguments, command=(IMLCS, "run"), cores="--cores"):
        return subprocess.Popen(
            [*command, *([cores, "2"] if cores else []), *arguments],
            cwd=self.folder,
            env=os.environ | {"PATH": os.defpath},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
            # A shell starts its background jobs with SIGINT ignored, and children inherit that.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )

    def run(self, *arguments, status=0, **options):
        with self.start(*arguments, **options) as process:
            log = process.stdout.read()
        assert process.returncode == status, log
        return log

    def planned(self, *arguments):
        """The jobs of a dry run, counted by rule."""
        counts = dict(re.findall(r"^(\w+) +(\d+)$", self.run("--dry-run", *arguments), re.M))
        return {rule: int(n) for rule, n in counts.items() if rule not in ("all", "total")}

    def results(self):
        files = (path for path in (self.folder / "results").rglob("*") if path.is_file())
        return {str(path.relative_to(self.folder)): path.read_bytes() for path in files}


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path)
