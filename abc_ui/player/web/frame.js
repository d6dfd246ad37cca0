/** What a player, a tour or a pair of runs stands in: it has the theme, and is what is presented. */

import { html } from "./dom.js";
import { onRestyling } from "./streamlit.js";

/** @type {Promise<unknown> | undefined} */ let styles;

/** @param {HTMLScriptElement | HTMLLinkElement} element */
export function load(element) {
  return new Promise((resolve, reject) => {
    [element.onload, element.onerror] = [resolve, reject];
    document.head.append(element);
  });
}

/** Resolves once the app's stylesheet applies. An exported page has it already. */
export function stylesheet() {
  const href = new URL("player.css", import.meta.url).href;
  return (styles ??= load(html("link", { rel: "stylesheet", href })));
}

export class LabFrame {
  closing = new AbortController();
  system = matchMedia("(prefers-color-scheme: dark)");

  /** @param {HTMLElement} element  of class abc-lab, and already in the page */
  constructor(element) {
    const { signal } = this.closing;
    this.element = element;
    this.followTheme();
    this.system.addEventListener("change", () => this.followTheme(), { signal });
    onRestyling(() => this.followTheme(), signal);
    document.addEventListener(
      "fullscreenchange",
      () => element.classList.toggle("presenting", document.fullscreenElement === element),
      { signal },
    );
  }

  /** A class, since a canvas needs telling, and light-dark() came only in Safari 17.5. */
  followTheme() {
    const scheme = getComputedStyle(this.element).colorScheme;
    const dark = scheme === "dark" || (scheme !== "light" && this.system.matches);
    if (dark === this.element.classList.contains("dark")) return;
    this.element.classList.toggle("dark", dark);
    document.dispatchEvent(new Event("abc-theme"));
  }

  get presenting() {
    return this.element.classList.contains("presenting");
  }

  togglePresenting() {
    // Where full screen is refused, as on an iPhone, the frame still covers the page.
    const presenting = this.element.classList.toggle("presenting");
    if (presenting) this.element.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
  }

  /** In place of all that it holds. @param {string} words */
  say(words, role = "status") {
    this.element.replaceChildren(html("p", { class: "waiting", role }, words));
  }

  close() {
    this.closing.abort();
    this.element.remove();
  }
}
