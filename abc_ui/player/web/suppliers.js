/** Where frames come from. */

/** @import {Heading, Overview, Supplier, Window} from "./types.js" */

/**
 * @param {string} base
 * @param {string} setup  as JSON
 * @returns {Supplier}
 */
export function fromServer(base, setup) {
  const closing = new AbortController();
  /** The server works in short slices, and answers 202 until it has got there. */
  const ask = async (/** @type {string} */ path, body = setup) => {
    for (;;) {
      const response = await fetch(`${base}/${path}`, {
        method: "POST",
        body,
        signal: closing.signal,
      }).catch(() =>
        Promise.reject(
          new Error("The server cannot be reached. The steps that are loaded still work."),
        ),
      );
      if (!response.ok) throw new Error(await response.text());
      if (response.status !== 202) return response;
    }
  };
  return {
    open: async (step) => (await ask(`open?step=${step}`)).json(),
    window: async (number) => (await ask(`window?number=${number}`)).json(),
    overview: async () => (await ask("overview")).json(),
    picture: async (query) => (await ask(`picture?${query}`)).blob(),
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
