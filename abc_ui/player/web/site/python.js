/** Starts Python, with ABC Lab in it. */

/**
 * @typedef {object} Lab  static_site/worker/entry.py
 * @property {(request: string, sayBusy: (words: string) => void) => string} answer
 */

/**
 * Many hosts give .wasm the wrong type. And if compiling fails, Pyodide only waits for ever.
 * @returns {Promise<never>}
 */
function watchCompiling() {
  const plain = WebAssembly.instantiateStreaming;
  const headers = { "Content-Type": "application/wasm" };
  return new Promise((_, reject) => {
    WebAssembly.instantiateStreaming = async (file, imports) =>
      plain(new Response((await file).body, { headers }), imports).catch((error) => {
        reject("its file came damaged, or this browser may be too old for it");
        throw error;
      });
  });
}

/**
 * @param {string} folder  that holds Pyodide, as a path or an address
 * @param {Promise<ArrayBuffer | Uint8Array>} packages  packages.zip
 * @returns {Promise<any>}  Pyodide
 */
export async function startPython(folder, packages) {
  const [{ loadPyodide }, { default: createPyodideModule }] = await Promise.all(
    ["pyodide.js", "pyodide.asm.js"].map(
      (name) => import(new URL(`../python/${name}`, import.meta.url).href),
    ),
  );
  const options = { indexURL: folder, createPyodideModule, env: { PYTHONPATH: "/lab" } };
  const pyodide = await Promise.race([watchCompiling(), loadPyodide(options)]);
  pyodide.unpackArchive(await packages, "zip", { extractDir: "/lab" });
  pyodide.runPython("import importlib; importlib.invalidate_caches()");
  return pyodide;
}
