import shutil

import pytest

PROGRAMS = {"chromium": ("chromium", "chromium-browser"), "firefox": ("firefox-esr", "firefox")}
# Firefox has no switch for it, so all that it asks for goes to a closed port of this machine.
FIREFOX_OFFLINE = {
    "network.proxy.type": 1,
    "network.proxy.socks": "127.0.0.1",
    "network.proxy.socks_port": 9,
    "network.proxy.socks_remote_dns": True,
    "network.proxy.failover_direct": False,
    "network.dns.disabled": True,
    "browser.sessionhistory.max_total_viewers": 0,  # Back loads the page anew, as Playwright needs
}


@pytest.fixture(
    scope="module", params=["chromium", pytest.param("firefox", marks=pytest.mark.slow)]
)
def browser(request):
    sync_api = pytest.importorskip("playwright.sync_api", reason="needs the dev extra")
    if not (path := next(filter(None, map(shutil.which, PROGRAMS[request.param])), None)):
        pytest.skip(f"needs {request.param} on the PATH")
    with sync_api.sync_playwright() as playwright:
        if request.param == "chromium":
            arguments = ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND"]
            own = playwright.chromium.launch(executable_path=path, args=arguments)
        else:
            options = {"channel": "moz-firefox", "firefox_user_prefs": FIREFOX_OFFLINE}
            own = playwright.firefox.launch(executable_path=path, **options)
        yield own
        own.close()


@pytest.fixture
def page(browser):
    """It may raise no error, run no user's text, and ask for nothing but files."""
    context, faults = browser.new_context(viewport={"width": 1400, "height": 1100}), []
    page = context.new_page()
    page.set_default_timeout(10_000)
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda said: "Content" in said.text and faults.append(said.text))
    page.on("request", lambda own: own.url.startswith(("file:", "data:")) or faults.append(own.url))
    yield page
    assert (page.title(), faults) == ("imlcs report", [])
    context.close()
