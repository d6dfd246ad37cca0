/**
 * Waits for a file from the server's queue, shows how far it has got, and saves it.
 * It goes on when the page changes. The other ends are views/heavy.py and server/waiting.py.
 */

import { download, html } from "./dom.js";
import { asking, lastWord } from "./suppliers.js";

/** @typedef {{ticket: string, name: string, press: number}} Order */

/** @type {Map<string, number>} */ const lastPress = new Map(); // by ticket
/** @type {Set<string>} */ const underWay = new Set();
const tray = html("div", { class: "lab-waiting" });

export class Host {
  /** @param {Order} order */
  obey(order) {
    const { ticket, press } = order;
    if (lastPress.get(ticket) !== press && !underWay.has(ticket)) {
      underWay.add(ticket);
      fetchFile(order).finally(() => underWay.delete(ticket));
    }
    lastPress.set(ticket, press);
  }

  close() {}
}

/** @param {Order} order */
async function fetchFile({ ticket, name }) {
  const words = html("span", { role: "status" }, `${name}: starting…`);
  const bar = html("progress", { "aria-label": name });
  const button = html("button", {}, "Cancel");
  const card = html("div", {}, words, button, bar);
  document.body.append(tray);
  tray.append(card);

  const ending = new AbortController();
  const giveUp = () => lastWord("file?cancel", ticket);
  button.addEventListener("click", () => {
    ending.abort();
    card.remove();
  });
  addEventListener("pagehide", giveUp);
  try {
    const response = await asking(ending.signal)("file", ticket, ({ doing, share }) => {
      words.textContent = `${name}: ${doing}…`;
      bar.setAttribute("value", String(share));
    });
    words.textContent = `${name}: downloading…`;
    bar.removeAttribute("value");
    download(await response.blob(), name);
    card.remove();
  } catch (error) {
    giveUp(); // a reload ends the request before the page is hidden
    words.textContent = `No ${name}. ${error instanceof Error ? error.message : ""}`;
    button.textContent = "Close";
    bar.remove();
  }
  removeEventListener("pagehide", giveUp);
}
