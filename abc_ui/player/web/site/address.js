/** The pages' addresses. Some hosts serve a folder only when its index.html is named. */

export const root = new URL("../../", import.meta.url);
const file = location.pathname.endsWith("/index.html") ? "index.html" : "";

/** @param {string} page */
export function pathOf(page) {
  return root.pathname + (page && `${page}/`) + file;
}

export function pageNow() {
  return location.pathname.slice(root.pathname.length).replace(/\/?(index\.html)?$/, "");
}
