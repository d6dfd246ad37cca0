/** Side by side inside the Streamlit app. It keeps the clock in the address bar. */

import { rewrite } from "../address.js";
import { html } from "../dom.js";
import { LabFrame, stylesheet } from "../frame.js";
import { host } from "../host.js";
import { arrival } from "../keeper.js";
import { Paced } from "../paced.js";
import { dismissConnectionError, isConnected } from "../streamlit.js";
import { handedOver } from "./clock.js";
import { PairPage } from "./page.js";
import { pairFromServer } from "./supplier.js";

/**
 * @typedef {object} Order  from views/pair.py
 * @property {import("./types.js").Form} form
 * @property {{pair: string, setup: string} | null} tokens  if they fit in a link
 * @property {string} desk
 * @property {string} refusal  of the last message
 */

const NO_SERVER = "This needs the server, which cannot be reached. What is loaded still works.";
/** Where each desk's clock was left. It outlives a change of page. @type {Map<string, number>} */
const clocks = new Map();
/** The address that the tab came with, until a pair has been shown. */
let unused = arrival.query;

export class Host {
  /** @type {Order | undefined} */ order;
  /** A ready pair has been asked for, which then plays by itself. */ eager = false;
  address = new Paced();
  dialogs = new MutationObserver(dismissConnectionError);

  /** @param {HTMLElement} parent */
  constructor(parent) {
    this.frame = new LabFrame(parent.appendChild(html("div", { class: "abc-lab" })));
    this.page = new PairPage(this.frame, {
      supplier: pairFromServer,
      send: (message) => {
        if (!isConnected()) return NO_SERVER;
        this.eager = "ready" in message && !matchMedia("(prefers-reduced-motion: reduce)").matches;
        this.send?.(message);
        return "";
      },
      link: () => this.link(),
      onMove: () => this.remember(),
    });
    stylesheet().then(() => this.frame.element.append(this.page.element));
    this.dialogs.observe(document.body, { childList: true });
  }

  /** @param {Order} order @param {(message: object) => void} send */
  obey(order, send) {
    const play = this.eager && Boolean(order.form.chosen);
    this.order = order;
    this.send = send;
    const addressed = new URLSearchParams(unused || location.search).get("clock") ?? handedOver.n;
    handedOver.n = 0;
    const n = play ? 0 : (clocks.get(order.desk) ?? (Math.floor(Number(addressed)) || 0));
    clocks.set(order.desk, n);
    [unused, this.eager] = ["", this.eager && !play];
    this.page.show({ ...order.form, trouble: order.refusal || order.form.trouble }, n, play);
    this.remember();
  }

  link() {
    const { tokens, desk = "" } = this.order ?? {};
    if (!tokens) return "";
    const query = new URLSearchParams({ ...tokens, clock: String(clocks.get(desk)) });
    return `${location.origin}${location.pathname}?${query}`;
  }

  remember() {
    const { order, page } = this;
    if (!order || !page.clock) return;
    clocks.set(order.desk, page.clock.view.now);
    const write = () => {
      const here =
        location.pathname === host.addressOf("side_by_side").pathname &&
        history.state?.desk === order.desk;
      if (here && order === this.order && order.tokens) rewrite(this.link());
    };
    this.address.soon(write, 50);
  }

  close() {
    this.page.close();
    this.address.cancel();
    this.dialogs.disconnect();
    this.frame.close();
  }
}
