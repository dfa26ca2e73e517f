"""The files in which each step leaves its warnings, and each of the workflow's jobs its error."""

from pathlib import Path

from imlcs.errors import ERROR_PREFIX, WARNING_PREFIX


def format_warnings(name: str, messages: list[str]) -> str:
    # The name stands before the first ': ', and nothing else does.
    label = " ".join(name.replace(":", " ").split())
    return "".join(f"{WARNING_PREFIX}{label}: {message}\n" for message in dict.fromkeys(messages))


def warnings_in(path: Path) -> list[str]:
    return [message.split(": ", 1)[-1] for message in after(WARNING_PREFIX, path)]


def after(prefix: str, log: Path) -> list[str]:
    lines = read_log(log).splitlines()
    return [line.removeprefix(prefix) for line in lines if line.startswith(prefix)]


def read_log(log: Path) -> str:
    return log.read_text("utf-8", "replace") if log.is_file() else ""


def error_in(log: Path) -> str:
    errors = after(ERROR_PREFIX, log)
    return f"{errors[0]} (see {log})" if errors else ""
