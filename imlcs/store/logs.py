"""The files in which each step leaves its warnings, and each of the workflow's jobs its error."""

from pathlib import Path

from imlcs.analysis.row import Row
from imlcs.errors import ERROR_PREFIX, WARNING_PREFIX


def format_warnings(name: str, messages: list[str]) -> str:
    # The name stands before the first ': ', and nothing else does.
    label = " ".join(name.replace(":", " ").split())
    return "".join(f"{WARNING_PREFIX}{label}: {message}\n" for message in dict.fromkeys(messages))


def warnings_in(text: str) -> list[str]:
    return [message.split(": ", 1)[-1] for message in after(WARNING_PREFIX, text)]


def after(prefix: str, text: str) -> list[str]:
    return [line.removeprefix(prefix) for line in text.splitlines() if line.startswith(prefix)]


def read_log(log: Path) -> str:
    return log.read_text("utf-8", "replace") if log.is_file() else ""


def error_in(log: Path) -> str:
    errors = after(ERROR_PREFIX, read_log(log))
    return f"{errors[0]} (see {log})" if errors else ""


def first_error(row: Row, logs: Path) -> str:
    fetch = [logs / f"{row.download}.fetch.log"] * bool(row.download)
    fetch += [logs / f"{row.structure_id}.fetch.log"] * bool(row.structure_id)
    fetch += sorted([*logs.glob("*.database.log"), *logs.glob("search*.log")]) if row.query else []
    own = [logs / row.folder / f"{step}.log" for step in ("parse", "score")]
    found = map(error_in, [*fetch, *own, *sorted((logs / row.folder).glob("*.log"))])
    return next(filter(None, found), "")
