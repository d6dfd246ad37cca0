/** The worker: it loads Python, and then answers one request after another. */

import { startPython } from "./python.js";

const folder = new URL("../python/", import.meta.url).href;
const plainFetch = fetch;
let bytes = 0;

/**
 * Counts what arrives.
 * @param {RequestInfo | URL} address @param {RequestInit} [options]
 */
globalThis.fetch = async (address, options) => {
  const response = await plainFetch(address, options);
  if (!response.ok || !response.body) {
    const trouble = `${String(address).split("/").at(-1)} did not load (${response.status})`;
    postMessage({ trouble }); // Pyodide would only log it
    throw new Error(trouble);
  }
  const counter = new TransformStream({
    transform(chunk, onward) {
      postMessage({ bytes: (bytes += chunk.length) });
      onward.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(counter), { headers: response.headers });
};

/** @param {unknown} error */
const fail = (error) => postMessage({ trouble: String(error).trim().split("\n").at(-1) });
addEventListener("unhandledrejection", (event) => {
  event.preventDefault(); // the page says it
  fail(event.reason);
});

async function start() {
  const packages = fetch(`${folder}packages.zip`).then((response) => response.arrayBuffer());
  const [pyodide] = await Promise.all([startPython(folder, packages), packages]);
  postMessage({ started: true });
  /** @type {import("./python.js").Lab} */
  const lab = pyodide.pyimport("abc_ui.static_site.worker.entry");
  addEventListener("message", ({ data }) => {
    try {
      postMessage({ answer: lab.answer(data, (busy) => postMessage({ busy })) });
    } catch (error) {
      fail(error);
    }
  });
  postMessage({ ready: true });
}

start().catch(fail);
