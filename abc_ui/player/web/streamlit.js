/** What Streamlit's page tells of itself. */

const app = () => document.querySelector('[data-testid="stApp"]');

export function isConnected() {
  return app()?.getAttribute("data-test-connection-state") === "CONNECTED";
}

export function isRunning() {
  return app()?.getAttribute("data-test-script-state") !== "notRunning";
}

/** @param {() => void} action */
export function onReconnection(action) {
  const watcher = new MutationObserver(() => isConnected() && action());
  watcher.observe(app() ?? document.body, { attributeFilter: ["data-test-connection-state"] });
}

/** The key of the widget that holds an element. @param {Element} element */
export function keyOf(element) {
  return element.closest(".stElementContainer")?.className.match(/\bst-key-(\S+)/)?.[1];
}
