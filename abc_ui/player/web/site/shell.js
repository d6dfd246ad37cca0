/** What is around every page: the pages' names, the Setup panel, and news of Python. */

import { button, html, setText } from "../dom.js";
import { pathOf } from "./address.js";
import * as blocks from "./blocks.js";
import * as buttons from "./buttons.js";
import * as fields from "./fields.js";
import { grid } from "./grid.js";
import { Children, makers, setHtml } from "./tree.js";

/** @import {Page, Screen, Tell} from "./types.js" */

const { text: words, ...containers } = blocks;
Object.assign(makers, containers, buttons, fields, { grid, html: words });

const NARROW = matchMedia("(max-width: 740px)");

/** Its test ids are Streamlit's, so that views/shell.css and streamlit.js fit it. */
export class Shell {
  /** The page on show. @type {string | undefined} */ page;
  style = document.head.appendChild(html("style"));
  bar = html("progress", { "aria-label": "Loading Python", max: 1 });
  status = html("span", { class: "site-status" });
  toasts = html("div", { class: "site-toasts", role: "status" });

  /** @param {Page[]} pages @param {Tell} tell @param {(page: string) => void} goTo */
  constructor(pages, tell, goTo) {
    this.pages = pages;
    const [main, panel] = ["stMainBlockContainer", "stSidebarUserContent"].map((id) => part(id));
    this.main = new Children(main, tell);
    this.panel = new Children(panel, tell);
    const opener = button("»", "", () => this.fold(false), {
      "data-testid": "stExpandSidebarButton",
      "aria-label": "Open the panel",
    });
    const closer = button("«", "", () => this.fold(true), { "aria-label": "Close the panel" });
    this.sidebar = html(
      "aside",
      { "data-testid": "stSidebar", "data-collapsed": "true", "aria-label": "Setup" },
      part("stSidebarCollapseButton", closer),
      this.names(goTo),
      panel,
    );
    const news = html("div", { class: "site-news" }, this.status, this.bar);
    const header = html("header", { "data-testid": "stHeader" }, opener, this.names(goTo), news);
    const sheet = html("div", { class: "site-sheet" }, header, html("main", {}, main));
    this.element = part("stApp", part("stAppViewContainer", this.sidebar, sheet), this.toasts);
    this.element.className = "stApp";
    document.body.replaceChildren(this.element);
  }

  /** @param {(page: string) => void} goTo */
  names(goTo) {
    const links = this.pages.map(({ path, title, here }) => {
      const about = here ? {} : { class: "site-elsewhere", title: "Needs the full app" };
      const link = html("a", { href: pathOf(path), "data-page": path, ...about }, title);
      link.addEventListener("click", (event) => {
        if (event.ctrlKey || event.metaKey || event.shiftKey) return;
        event.preventDefault();
        if (NARROW.matches) this.fold(true);
        link.blur(); // or Enter and Space would not reach the player
        goTo(path);
      });
      return link;
    });
    return html("nav", { "aria-label": "Pages" }, ...links);
  }

  /** @param {boolean} folded */
  fold(folded) {
    const within = (folded ? this.sidebar : this.element).contains(document.activeElement);
    this.sidebar.dataset.collapsed = String(folded);
    if (within && document.activeElement instanceof HTMLElement) document.activeElement.blur();
  }

  /** An empty page, until it is drawn. @param {string} page */
  turnTo(page) {
    if (page === this.page) return;
    this.page = page;
    this.main.close();
    scrollTo(0, 0);
    document.title = `${this.pages.find(({ path }) => path === page)?.title} · ABC Lab`;
    for (const link of this.element.querySelectorAll("nav a")) {
      link.setAttribute("aria-current", link.getAttribute("data-page") === page ? "page" : "false");
    }
  }

  /** @param {Screen} screen */
  draw({ page, main, sidebar, styles }) {
    this.turnTo(page);
    setText(this.style, styles.join("\n"));
    const bare = !sidebar.children.length;
    this.element.classList.toggle("site-bare", bare);
    if (bare && !NARROW.matches) this.fold(true);
    this.main.update([main]);
    this.panel.update([sidebar]);
  }

  /** @param {string} markup @param {boolean} stays */
  toast(markup, stays) {
    const note = html(
      "div",
      {},
      html("div"),
      button("×", "Close", () => note.remove()),
    );
    setHtml(note.children[0], markup);
    this.toasts.append(note);
    if (!stays) setTimeout(() => note.remove(), 4000);
    return note;
  }

  /** @param {string} words @param {number} [fraction]  of the loading; none once it is over */
  report(words, fraction) {
    setText(this.status, words);
    this.bar.hidden = fraction === undefined;
    this.bar.value = fraction ?? 0;
  }

  /** @param {"connection" | "script"} what @param {string} state */
  mark(what, state) {
    this.element.setAttribute(`data-test-${what}-state`, state);
  }
}

/** @param {string} id @param {HTMLElement[]} children */
function part(id, ...children) {
  return html("div", { "data-testid": id }, ...children);
}
