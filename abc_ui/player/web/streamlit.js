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

/** As when its menu changes the theme. @param {() => void} action @param {AbortSignal} signal */
export function onRestyling(action, signal) {
  const watcher = new MutationObserver(action);
  watcher.observe(app() ?? document.body, { attributeFilter: ["class"] });
  signal.addEventListener("abort", () => watcher.disconnect());
}

/** The key of the widget that holds an element. @param {Element} element */
export function keyOf(element) {
  return element.closest(".stElementContainer")?.className.match(/\bst-key-(\S+)/)?.[1];
}

export function toggleSidebar() {
  const sidebar = document.querySelector('[data-testid="stSidebar"][data-collapsed="false"]');
  const toggle =
    sidebar?.querySelector('[data-testid="stSidebarCollapseButton"] button') ??
    document.querySelector('[data-testid="stExpandSidebarButton"]');
  if (toggle instanceof HTMLElement) toggle.click();
}

/** Opens Setup with its formula selected, to be typed over. */
export function offerFormula() {
  if (!document.querySelector('[data-testid="stSidebar"][data-collapsed="false"]')) toggleSidebar();
  setTimeout(() => {
    const field = document.querySelector(".st-key-setup-formula textarea");
    if (field instanceof HTMLTextAreaElement) (field.focus(), field.select());
  }, 350); // it takes no focus until the panel has slid in
}

/** After st.switch_page the sidebar would stay open and empty, and on a phone cover the page. */
export function closeSidebarOnLeaving() {
  document.addEventListener("click", ({ target }) => {
    if (target instanceof Element && target.closest(".st-key-leave-setup button:enabled"))
      setTimeout(toggleSidebar);
  });
}

/** It would cover a run that can still be stepped. The page's header says "Connecting" too. */
export function dismissConnectionError() {
  const close = document.querySelector('[data-testid="stDialog"] [aria-label="Close"]');
  if (close instanceof HTMLElement && !isConnected()) close.click();
}
