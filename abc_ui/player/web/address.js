/** The app's address, wherever a host has put it: at the root, under a prefix, or in a frame. */

/** Streamlit's Community Cloud shows the app in a frame, with this before each page's name. */
const INNER = "/~/+/";

export const framed = window !== window.parent;

/** A link as others should be given it. @param {string} link */
export function outward(link) {
  const url = new URL(link);
  url.pathname = url.pathname.replace(INNER, "/");
  return url.href;
}

/** @param {string} address @param {unknown} [state] */
export function rewrite(address, state = history.state) {
  history.replaceState(state, "", address);
  tellHost();
}

/** The page around the frame keeps the address bar, and a reload starts from that. */
export function tellHost() {
  if (!isInner()) return;
  for (const message of [
    { type: "SET_QUERY_PARAM", queryParams: location.search },
    { type: "UPDATE_HASH", hash: location.hash },
  ])
    window.parent.postMessage({ stCommVersion: 1, ...message }, location.origin);
}

/** Such a frame fills the window, yet the keys would go to the page around it. */
export function takeKeys() {
  if (isInner()) window.focus();
}

function isInner() {
  return framed && location.pathname.includes(INNER);
}
