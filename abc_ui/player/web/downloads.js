/** A click on a download waits for the server to catch up, so the file is of what the fields hold. */

import { isConnected, isRunning } from "./streamlit.js";

const BUTTONS = '.stDownloadButton button, .abc-lab .tools button[title^="Link"]';

/** @param {() => Promise<void>} catchUp  resolves once the server has answered all before it */
export function holdDownloads(catchUp) {
  let changed = false;
  /** @param {Event} event */
  const notice = ({ target }) => {
    if (!(target instanceof Element) || target.closest(`.abc-lab, ${BUTTONS}`)) return;
    changed ||= Boolean(target.closest(".stElementContainer"));
  };
  for (const type of ["input", "click", "keydown"]) document.addEventListener(type, notice, true);

  /** @param {MouseEvent} event */
  const hold = async (event) => {
    const button = event.target instanceof Element && event.target.closest(BUTTONS);
    if (!button || !changed || !isConnected()) return;
    event.stopPropagation();
    const label = button.textContent;
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    await catchUp();
    do await new Promise((resolve) => setTimeout(resolve, 50));
    while (isConnected() && (isRunning() || document.querySelector(".abc-lab[aria-busy]")));
    changed = false;
    // The button has been drawn afresh, and may be another element.
    const fresh = [...document.querySelectorAll(BUTTONS)].find((b) => b.textContent === label);
    if (fresh instanceof HTMLElement) fresh.click();
  };
  document.addEventListener("click", hold, true);
}
