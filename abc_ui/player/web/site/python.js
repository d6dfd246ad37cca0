/** Starts Python, with ABC Lab in it. */

/**
 * @typedef {object} Lab  static_site/worker/entry.py
 * @property {(request: string, sayBusy: (words: string) => void) => string} answer
 */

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
  const pyodide = await loadPyodide({
    indexURL: folder,
    createPyodideModule,
    env: { PYTHONPATH: "/lab" },
  });
  pyodide.unpackArchive(await packages, "zip", { extractDir: "/lab" });
  pyodide.runPython("import importlib; importlib.invalidate_caches()");
  return pyodide;
}
