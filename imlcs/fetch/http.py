"""GET with timeouts and bounded retries. A reply counts only once its reader accepts it."""

import gzip
import io
import json
import socket
import ssl
import tempfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from email.utils import parsedate_to_datetime
from pathlib import Path
from time import monotonic, sleep, time
from typing import IO, Any, TypeVar, cast
from urllib.parse import urlsplit

import requests
import urllib3

from imlcs.errors import FetchError, LimitError
from imlcs.families import text
from imlcs.progress import bar
from imlcs.version import __version__

Value = TypeVar("Value")

CONNECT_TIMEOUT = 4  # seconds
WAITS: tuple[float, ...] = (0.5, 1, 2, 4)  # before each retry
QUERY_WAITS = (1, 2, 4, 8, 16, 30)  # after a 408, the server goes on working for about a minute
LONGEST_RETRY_AFTER = 120
MAX_DOWNLOAD = 16 * 2**30
LOCAL_ROUTE = "Without a network, download it elsewhere as a local file, and give imlcs its path"


class BadReply(Exception):
    """From a reader: the body is cut short or is not what was asked for. Worth another try."""


class StatusError(FetchError):
    def __init__(self, message: str, status: int) -> None:
        super().__init__(message)
        self.status = status


@dataclass
class Reply:
    status: int
    headers: Mapping[str, str]
    body: IO[bytes]
    is_parsed: bool = False  # as JSON

    def read_by(self, read: Callable[["Reply"], Value]) -> Value:
        """JSON may have any shape. Anywhere else, errors of these kinds are imlcs's own."""
        try:
            return read(self)
        except (LookupError, TypeError, AttributeError) as error:
            if not self.is_parsed:
                raise
            raise BadReply(f"the reply lacks the fields that it should have ({error!r})") from error

    def open(self) -> IO[bytes]:
        """The body from its start. Gzip is told by its bytes, since its header may be missing."""
        file = self.body
        file.seek(0)
        for _ in range(2):  # a gzip file may be compressed again for the journey
            magic = file.read(2)
            file.seek(0)
            if magic == b"\x1f\x8b":
                file = cast(IO[bytes], gzip.GzipFile(fileobj=file, mode="rb"))
        return file

    def text(self) -> str:
        return text.read_capped(self.open()).decode(errors="replace")

    def json_value(self) -> Any:
        self.is_parsed = True
        try:
            return json.loads(self.text())
        except (ValueError, RecursionError) as error:
            raise BadReply("the reply is not whole JSON") from error

    def json(self) -> dict[str, Any]:
        if not isinstance(document := self.json_value(), dict):
            raise BadReply("the reply is not a JSON object")
        return document


class PatientContext(ssl.SSLContext):
    """urllib3 would give a TLS handshake only as long as it gives the connection."""

    timeout: float

    def wrap_socket(self, sock: socket.socket, *args: Any, **kwargs: Any) -> ssl.SSLSocket:
        sock.settimeout(self.timeout)
        return super().wrap_socket(sock, *args, **kwargs)


class PatientAdapter(requests.adapters.HTTPAdapter):
    def __init__(self, timeout: float) -> None:
        self.context = PatientContext(ssl.PROTOCOL_TLS_CLIENT)
        self.context.timeout = timeout
        super().__init__()

    def init_poolmanager(self, *args: Any, **kwargs: Any) -> None:
        super().init_poolmanager(*args, ssl_context=self.context, **kwargs)

    def proxy_manager_for(self, proxy: str, **kwargs: Any) -> Any:
        return super().proxy_manager_for(proxy, ssl_context=self.context, **kwargs)


class Service:
    def __init__(self, name: str, base: str, timeout: float, progress: bool) -> None:
        if urlsplit(base).scheme not in ("http", "https") or not urlsplit(base).hostname:
            raise FetchError(
                f"the address of {name}, {base!r}, must start with http:// or https://"
            )
        self.name, self.base = name, base.rstrip("/")
        self.timeout, self.progress = timeout, progress
        self.reached = False
        self.session = requests.Session()
        self.session.mount("https://", PatientAdapter(timeout))
        self.session.headers.update(
            {"User-Agent": f"imlcs/{__version__}", "Accept-Encoding": "gzip"}
        )

    def get(
        self,
        url: str,
        read: Callable[[Reply], Value],
        *,
        accept: str = "application/json",
        answers: tuple[int, ...] = (200,),
        waits: Mapping[int, tuple[float, ...]] | None = None,
    ) -> Value:
        """`read` sees replies whose status is in `answers`; `waits` has retries for other ones."""
        return self.retry(url, lambda: self.request(url, accept), read, answers, waits or {})

    def resume(self, url: str, path: Path, size: int) -> None:
        """Adds to the file until it has that size. Only tries that add nothing are counted."""

        def stored() -> int:
            return path.stat().st_size if path.exists() else 0

        def check(_: Reply) -> None:
            if stored() < size:
                raise BadReply("the download was cut short")

        while (before := stored()) < size:
            try:
                self.retry(url, lambda: self.append(url, path, size), check, (200, 206), {})
            except StatusError as error:
                if stored() <= before:
                    more = ". The same command goes on from there" * bool(before)
                    raise FetchError(f"{error}{more}") from error

    def retry(
        self,
        url: str,
        request: Callable[[], AbstractContextManager[Reply]],
        read: Callable[[Reply], Value],
        answers: tuple[int, ...],
        waits: Mapping[int, tuple[float, ...]],
    ) -> Value:
        waits = {408: QUERY_WAITS, 429: WAITS, **waits}
        attempt = 0
        while True:
            status, asked, started = 0, 0.0, monotonic()
            schedule: tuple[float, ...] = WAITS
            try:
                with request() as reply:
                    if reply.status in answers:
                        return reply.read_by(read)
                    status, fault = reply.status, f"HTTP status {reply.status}"
                    schedule = waits.get(status, WAITS if status >= 500 else ())
                    asked = retry_after(reply.headers.get("Retry-After", ""))
            except BadReply as error:
                fault = str(error)
            except (EOFError, zlib.error, gzip.BadGzipFile, urllib3.exceptions.ProtocolError):
                fault = "the download was cut short"
            except (requests.ReadTimeout, urllib3.exceptions.ReadTimeoutError):
                # A proxy that is silent gets only the time for connecting.
                waited = min(self.timeout, round(monotonic() - started + 0.05, 1))
                fault, schedule = f"no answer in {waited:g} seconds", WAITS[:1]
            except (requests.RequestException, urllib3.exceptions.HTTPError) as error:
                cause = root_cause(error)
                if isinstance(cause, ssl.SSLCertVerificationError):
                    raise FetchError(
                        f"the certificate of {self.name} at {self.base} is not trusted "
                        f"({cause.verify_message}). If your institute's proxy inspects HTTPS, set "
                        "REQUESTS_CA_BUNDLE to the file of its certificate authority"
                    ) from error
                fault = f"the connection failed ({getattr(cause, 'strerror', None) or cause})"
                hung_up = any(isinstance(a, urllib3.exceptions.ProtocolError) for a in error.args)
                if not (self.reached or hung_up) and (attempt or monotonic() - started > 2):
                    raise FetchError(
                        f"cannot reach {self.name} at {self.base}: {fault}. {LOCAL_ROUTE}"
                    ) from error

            if attempt >= len(schedule) or asked > LONGEST_RETRY_AFTER:
                advice = f", after {attempt + 1} tries; try again later" if schedule else ""
                raise StatusError(f"{self.name} failed on {url}: {fault}{advice}", status)
            sleep(max(schedule[attempt], asked))
            attempt += 1

    @contextmanager
    def request(self, url: str, accept: str) -> Iterator[Reply]:
        timeouts = min(CONNECT_TIMEOUT, self.timeout), self.timeout
        with (
            self.session.get(url, headers={"Accept": accept}, stream=True, timeout=timeouts) as r,
            tempfile.SpooledTemporaryFile(max_size=2**24) as body,
        ):
            self.reached = True
            with bar(self.progress, self.name, r.raw.length_remaining, "B") as done:
                for chunk in r.raw.stream(2**16, decode_content=False):
                    body.write(chunk)
                    if body.tell() > MAX_DOWNLOAD:
                        raise LimitError(f"{url} is over the limit of {MAX_DOWNLOAD >> 30} GiB")
                    if done:
                        done(len(chunk))
            yield Reply(r.status_code, r.headers, body)

    @contextmanager
    def append(self, url: str, path: Path, size: int) -> Iterator[Reply]:
        """A server that does not heed the range sends the whole file, which replaces the part."""
        timeouts = min(CONNECT_TIMEOUT, self.timeout), self.timeout
        with open(path, "ab") as file:
            headers = {"Accept-Encoding": "identity", "Range": f"bytes={file.tell()}-"}
            with self.session.get(url, headers=headers, stream=True, timeout=timeouts) as r:
                self.reached = True
                if r.status_code in (200, 206):
                    is_rest = r.headers.get("Content-Range", "").startswith(f"bytes {file.tell()}-")
                    if r.status_code == 206 and not is_rest:
                        raise BadReply("the reply is another part of the file than was asked for")
                    if r.status_code == 200:
                        if "html" in r.headers.get("Content-Type", ""):
                            raise BadReply("the reply is a web page")
                        file.truncate(file.seek(0))
                    with bar(self.progress, self.name, size - file.tell(), "B") as done:
                        while file.tell() <= size and (chunk := r.raw.read1(2**16, False)):
                            file.write(chunk)
                            if done:
                                done(len(chunk))
        yield Reply(r.status_code, r.headers, io.BytesIO())


def retry_after(value: str) -> float:
    try:
        return int(value) if value.isdigit() else parsedate_to_datetime(value).timestamp() - time()
    except ValueError:
        return 0


def root_cause(error: BaseException) -> BaseException:
    while error.__context__:
        error = error.__context__
    return error
