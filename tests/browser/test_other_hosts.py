"""The app under a prefix and in a frame, behind a proxy that the test starts on loopback."""

import re
import urllib.error
import urllib.request

import pytest
from playwright.sync_api import expect

from abc_core import links
from abc_ui.site import example
from tests.browser.driving import at_step, click, field, fill, go_to, holds, use
from tests.browser.proxy import CLOUD, Proxy

HUB = "/user/a%40b/proxy/8501"
NOTEBOOK = f"""<!doctype html><link rel="icon" href="data:,"><script>
document.write(`<iframe src="{HUB}/${{location.search}}" width="1250" height="700"></iframe>`);
</script>"""
# The proxy, the path at which a visitor comes in, and the one that links should have.
HOSTS = {
    "a prefix": ({"prefix": HUB, "renames": True}, HUB, HUB),
    "a frame under /~/+/": ({"prefix": "/~/+", "around": CLOUD}, "", ""),
    "a notebook's tab": ({"prefix": HUB, "around": NOTEBOOK}, "/notebook", HUB),
}


def enter(page, url):
    """The frame that holds the app."""
    page.goto(url)
    return page.frames[-1]


def watch_for_failures(page):
    failed = []
    page.on("response", lambda response: response.ok or failed.append(response.url))
    return failed


@pytest.mark.parametrize("host", HOSTS)
def test_stepping_links_and_downloads(host, server, new_page):
    options, entrance, path = HOSTS[host]
    with Proxy(server.port, **options) as proxy:
        page, home = new_page(), proxy.url + path
        failed = watch_for_failures(page)
        app = enter(page, links.link(example("quadratic"), proxy.url + entrance, 3))
        at_step(app, 3)
        expect(app.locator(".js-plotly-plot")).to_be_visible()
        if host == "a notebook's tab":  # which shares the keys with the notebook
            page.mouse.click(12, 300)
        page.keyboard.press("ArrowRight")
        at_step(app, 4)

        page.keyboard.press("q")
        expect(app.get_by_alt_text("QR code of the link")).to_be_visible()
        link = field(app, "Link to this step").input_value()
        assert link == links.link(example("quadratic"), home, 4)
        page.keyboard.press("Escape")

        go_to(app, "Worksheets")
        expect(field(app, "The keys' links open at")).to_have_value(home)
        go_to(app, "Step through")
        at_step(app, 4)
        app.get_by_text("Save, open and export").click()
        with page.expect_download() as coming:
            app.get_by_test_id("stDownloadButton").get_by_role("button").first.click()
        assert example("quadratic").title in coming.value.path().read_text("utf-8")
        with page.expect_download() as coming:  # one that the queue makes
            click(app, "Markdown", exact=False)
        assert "Cycle 1" in coming.value.path().read_text("utf-8")
        go_to(app, "Side by side")
        expect(app.get_by_text("One seed proves little").first).to_be_visible()
        assert (failed, proxy.strays) == ([], [])
        page.close()

        at_step(enter(new_page(), link), 4)


@pytest.mark.parametrize("host", ["a prefix", "a frame under /~/+/"])
def test_work_and_places_outlast_a_reload(host, server, page):
    options, entrance, _ = HOSTS[host]
    with Proxy(server.port, **options) as proxy:
        home = proxy.url + entrance
        app = enter(page, links.link(example("quadratic"), home))
        at_step(app, 0)
        use(app, "Setup")
        fill(app, "Seed", "77")
        token = links.pack(example("quadratic").changed(seed=77))
        expect(page).to_have_url(f"{home}/?setup={token}")
        page.reload()
        at_step(app := page.frames[-1], 0)
        use(app, "Setup")
        holds(app, Seed="77")
        expect(app.locator(".st-key-undo")).to_have_count(0)

        app = enter(page, f"{home}/learn")
        expect(app.get_by_text("Nobody is in charge").first).to_be_visible()
        expect(page).to_have_url(re.compile(re.escape(f"{home}/learn?setup={token}#scene=")))
        assert proxy.strays == []


def test_another_sites_page_is_refused_behind_a_proxy_too(server):
    with Proxy(server.port, HUB, renames=True) as proxy:
        setup = example("quadratic").to_json().encode()
        request = urllib.request.Request(f"{proxy.url}{HUB}/lab/open", setup)
        request.add_header("Origin", proxy.url)
        urllib.request.urlopen(request).close()
        request.add_header("Origin", "http://elsewhere.invalid")
        with pytest.raises(urllib.error.HTTPError, match="403"):
            urllib.request.urlopen(request)
