"""Where the workflow, its default config and the example families are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]

# The build copies them into the package. In a checkout they lie beside it.
BUNDLE = _PACKAGE / "bundle" if (_PACKAGE / "bundle").is_dir() else _PACKAGE.parent
SNAKEFILE = str(BUNDLE / "Snakefile")


def starter_files() -> dict[str, Path]:
    """What a new project starts with, by its path there."""
    files = [*BUNDLE.glob("config/*"), *BUNDLE.glob("data/*")]
    starters = {str(path.relative_to(BUNDLE)): path for path in sorted(files) if path.is_file()}
    return starters | {
        "Snakefile": BUNDLE / "workflow/project.smk",
        "profiles/slurm/config.yaml": BUNDLE / "workflow/profiles/slurm/config.yaml",
    }
