/** Where frames come from. */

import { host } from "./host.js";

/** @import {Heading, Headway, Overview, Supplier, Window} from "./types.js" */

/**
 * The one way to the server. It works in short slices, and answers 202 until it has got there.
 * @param {AbortSignal} signal
 */
export function asking(signal) {
  /** @param {string} path @param {string} body @param {(headway: Headway) => void} [tell] */
  return async (path, body, tell) => {
    for (;;) {
      const response = await host
        .post(path, body, signal)
        .catch(() =>
          Promise.reject(
            new Error("The server cannot be reached. The steps that are loaded still work."),
          ),
        );
      if (!response.ok) throw new Error(await response.text());
      if (response.status !== 202) return response;
      const headway = await response.text();
      if (headway) tell?.(JSON.parse(headway));
    }
  };
}

/** @param {string} what @param {Headway} headway */
export function inWords(what, { doing, share }) {
  return `${what}: ${doing}${share > 0 && share < 1 ? `, ${Math.floor(100 * share)}%` : ""}…`;
}

/** It arrives even if the page is closing. @param {string} path @param {string} body */
export function lastWord(path, body) {
  navigator.sendBeacon(`lab/${path}`, body);
}

/**
 * @param {string} setup  as JSON
 * @param {(headway: Headway) => void} [onHeadway]  of a slow run, which waits in the server's queue
 * @returns {Supplier}
 */
export function fromServer(setup, onHeadway) {
  const closing = new AbortController();
  /** @param {string} path */
  const ask = (path, body = setup, tell = onHeadway) => asking(closing.signal)(path, body, tell);
  return {
    open: async (step) => (await ask(`open?step=${step}`)).json(),
    window: async (number) => (await ask(`window?number=${number}`)).json(),
    overview: async () => (await ask("overview")).json(),
    picture: async (query, tell) => (await ask(`picture?${query}`, setup, tell)).blob(),
    share: async (url) => (await ask("share", url)).json(),
    close: () => closing.abort(),
  };
}

/**
 * @param {{heading: Heading, window: Window, overview: Overview}} data  the whole run
 * @returns {Supplier}
 */
export function fromData(data) {
  return {
    open: async () => ({ heading: data.heading, number: 0, window: data.window }),
    window: async () => data.window,
    overview: async () => data.overview,
    close: () => {},
  };
}
