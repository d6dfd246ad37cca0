/** The static site. Python in a worker is its server, and until that has loaded, the rehearsal. */

import { html } from "../dom.js";
import { host } from "../host.js";
import { connect, giveBack, hasKept, obey } from "../keeper.js";
import { pageNow, pathOf } from "./address.js";
import { Line } from "./line.js";
import { Shell } from "./shell.js";
import { keepUnsent, leaveField, takeUnsent } from "./unsent.js";

/** @import {Node, Page, Rehearsed, Request, Screen} from "./types.js" */

/** @type {{pages: Page[], bytes: number}} */
const site = JSON.parse(document.getElementById("site")?.textContent ?? "");
const shell = new Shell(site.pages, tell, goTo);
const line = new Line(hear);
/** For Python to hear, in order. @type {Request[]} */
const requests = [{ page: pageNow(), query: location.search }, ...takeUnsent()];
/** The page that Python was last asked for. */ let pageAsked = pageNow();
/** Nothing is kept, linked to or changed, so the rehearsal holds. */
let pristine = !hasKept() && !/[?&](setup|pair|step|line|view)=/.test(location.search);
let [asking, answered] = [false, false];
/** @type {HTMLElement | undefined} */ let patience;

Object.assign(host, {
  addressOf: (/** @type {string} */ page) => new URL(pathOf(page), location.href),
  post: line.post.bind(line),
  setCookie() {},
  makesPictures: false,
});
connect((message) => {
  // The first request waits for this one, which brings the work that the tab has kept.
  if (requests[0] && !asking && !answered) requests[0].values = { ear: { message } };
  else requests.push({ values: { ear: { message } } });
  ask();
});
giveBack();
addEventListener("popstate", () => pageNow() !== shell.page && show(pageNow()));
addEventListener("pagehide", () => {
  asking = true; // so nothing more leaves
  leaveField();
  keepUnsent(pageAsked, requests);
});
if (requests.length > 1) askForPatience();
shell.mark("connection", "CONNECTED");
shell.report("Loading Python…", 0);
shell.turnTo(pageNow());
// Loading Python would hold up the first picture.
rehearse(pageNow()).then((drawn) => setTimeout(() => line.open(), drawn ? 400 : 0));

/** Draws a page as the build saw it, if that is how it would be. @param {string} page */
async function rehearse(page) {
  if (answered || !(pristine || page === "learn")) return false;
  const address = new URL(`../rehearsed/${page || "index"}.json`, import.meta.url);
  /** @type {Rehearsed | undefined} */
  const found = await fetch(address)
    .then((response) => response.json())
    .catch(() => undefined);
  if (!found || answered || shell.page !== page) return false;
  Object.assign(line.rehearsed, found.answers);
  shell.draw(found.screen);
  return true;
}

/** @param {string} page */
function goTo(page) {
  if (page === shell.page) return;
  history.pushState(null, "", pathOf(page));
  show(page);
}

/** @param {string} page */
function show(page) {
  if (!answered) shell.turnTo(page);
  else shell.page = undefined;
  requests.push({ page });
  rehearse(page);
  ask();
}

/** @param {Record<string, any>} values */
function tell(values) {
  if (!answered && values.player?.message.tour) return goTo("learn");
  if (!answered) askForPatience();
  requests.push({ values });
  ask();
}

function askForPatience() {
  pristine = false;
  patience ??= shell.toast("Your change will show as soon as Python has loaded.", true);
  shell.element.classList.add("site-behind");
}

/** A screen that is never drawn still has its work kept, and its entry for Back. @param {Node} node */
function keepWorkOf(node) {
  if (node.key?.startsWith("mouth-")) obey(node.data);
  node.children?.forEach(keepWorkOf);
}

/** Only the last screen is drawn, since an earlier one would undo what has been typed since. */
async function ask() {
  if (asking || (!requests[0]?.values && !answered)) return;
  asking = true;
  shell.mark("script", "running");
  /** @type {Screen | undefined} */ let screen;
  for (let request; (request = requests.shift()); ) {
    if (screen) keepWorkOf(screen.main);
    pageAsked = request.page ?? screen?.page ?? pageAsked;
    const response = await line.post("page", JSON.stringify(request));
    if (response.ok) screen = await response.json();
    else shell.toast(html("p", {}, await response.text()).outerHTML, true);
    for (const toast of screen?.toasts.splice(0) ?? []) shell.toast(toast.html, toast.stays);
  }
  [asking, answered] = [false, true];
  patience?.remove();
  shell.report("");
  shell.element.classList.add("site-ready");
  shell.element.classList.remove("site-behind");
  pageAsked = screen?.page ?? pageAsked;
  if (screen && screen.page !== pageNow()) history.pushState(null, "", pathOf(screen.page));
  if (screen) shell.draw(screen);
  shell.mark("script", "notRunning");
}

/** Fetching is most of the bar, and starting the rest. @param {import("./line.js").News} news */
function hear({ bytes, started, busy, trouble }) {
  if (shell.element.classList.contains("site-stopped")) return;
  if (bytes) {
    const share = Math.min(1, bytes / site.bytes);
    const words = share < 1 ? `Loading Python, ${Math.floor(100 * share)}%` : "Starting Python…";
    shell.report(words, 0.7 * share);
  }
  if (started) shell.report("Starting Python…", 0.9);
  if (busy) shell.report(busy);
  if (trouble) {
    const words = `Python has stopped: ${trouble}. Reload the page. Your work is kept in this tab.`;
    patience?.remove();
    shell.report("");
    shell.element.classList.add("site-stopped");
    shell.toast(html("p", {}, words).outerHTML, true);
  }
}
