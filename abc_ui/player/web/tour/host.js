/** The tour inside the Streamlit app, where the server is its guide. */

import { html } from "../dom.js";
import { LabFrame, stylesheet } from "../frame.js";
import { handedOver } from "../pair/clock.js";
import { pairFromServer } from "../pair/supplier.js";
import { dismissConnectionError, isConnected } from "../streamlit.js";
import { asking, fromServer } from "../suppliers.js";
import { Tour } from "./tour.js";

/** @import {Entry, Guide} from "./types.js" */
/** @typedef {{outline: Entry[], first: string, yours: string}} Order  from pages/learn.py */

export class Host {
  closing = new AbortController();
  yours = "";
  dialogs = new MutationObserver(dismissConnectionError);

  /** @param {HTMLElement} parent */
  constructor(parent) {
    this.frame = new LabFrame(parent.appendChild(html("div", { class: "abc-lab touring" })));
    this.dialogs.observe(document.body, { childList: true });
  }

  /** @param {Order} order @param {(message: object) => void} send */
  async obey(order, send) {
    this.send = send;
    await stylesheet();
    if (this.closing.signal.aborted || order.yours === this.yours) return;
    this.yours = order.yours;
    this.tour?.close();
    this.tour = new Tour(this.frame, this.guide(order), order.first);
    this.frame.element.replaceChildren(this.tour.root);
  }

  /** @param {Order} order @returns {Guide} */
  guide({ outline, yours }) {
    const ask = asking(this.closing.signal);
    const leave = (/** @type {object} */ message) => {
      if (isConnected()) this.send?.(message);
      else this.tour?.trouble("This needs the server, which cannot be reached.");
    };
    /** @type {<S extends {close: () => void}>(supplier: S) => S} */
    const owned = (supplier) => {
      this.closing.signal.addEventListener("abort", () => supplier.close());
      return supplier;
    };
    return {
      outline,
      view: async (place, personal) =>
        (await ask(`tour?${new URLSearchParams(place)}`, personal ? yours : "")).json(),
      run: (setup) => owned(fromServer(setup)),
      runs: (setups) => owned(pairFromServer(setups)),
      stepThrough: (setup, step) => leave({ setup, step }),
      sideBySide: (setup, choice, n) => {
        handedOver.n = n;
        leave({ setup, choice });
      },
    };
  }

  close() {
    this.closing.abort();
    this.dialogs.disconnect();
    this.tour?.close();
    this.frame.close();
  }
}
