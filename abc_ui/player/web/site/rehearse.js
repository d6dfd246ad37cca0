/** Run by the build, under Node.js, in the folder of a site that is not yet finished. */

import { startPython } from "./python.js";

const { readFile } = await import(/** @type {string} */ ("node:fs/promises"));
const archive = readFile("python/packages.zip").then((/** @type {any} */ b) => new Uint8Array(b));
try {
  const pyodide = await startPython("python/", archive);
  pyodide.mountNodeFS("/site", ".");
  pyodide.pyimport("abc_ui.static_site.worker.rehearsal").rehearse("/site");
} catch (error) {
  console.error(String(error)); // uncaught, it would come under a megabyte of Pyodide's source
  Reflect.get(globalThis, "process").exit(1);
}
