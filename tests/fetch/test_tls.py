import shutil
import ssl
import subprocess
import time

import pytest

pytestmark = pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl")


@pytest.fixture
def secure(server, tmp_path, monkeypatch):
    """The stand-in behind TLS, with a certificate of its own making."""
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    command = ["openssl", *request.split(), "-keyout", key, "-out", certificate]
    subprocess.run(command, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    accept = server.get_request

    def get_request():
        connection, address = accept()
        time.sleep(server.delay)
        return context.wrap_socket(connection, server_side=True), address

    server.get_request, server.delay, server.certificate = get_request, 0, str(certificate)
    monkeypatch.setenv("IMLCS_UNIPROT_URL", server.url.replace("http", "https") + "/uniprot")
    return server


def test_an_untrusted_certificate_is_named_with_its_remedy(secure, cli, monkeypatch):
    err = cli("fetch", "P90001", "P90002", status=1).err
    assert "is not trusted (self" in err
    assert "REQUESTS_CA_BUNDLE" in err
    assert "network" not in err
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", secure.certificate)
    assert cli("fetch", "P90001", "P90002").out.count(">") == 2


def test_the_timeout_governs_a_slow_handshake(secure, cli, monkeypatch):
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", secure.certificate)
    monkeypatch.setattr("imlcs.fetch.http.CONNECT_TIMEOUT", 0.2)
    secure.delay = 0.8
    assert cli("fetch", "P90001", "P90002").out.count(">") == 2
    err = cli("fetch", "P90001", "P90002", "--timeout", 0.3, status=1).err
    assert "no answer in 0.3 seconds" in err
