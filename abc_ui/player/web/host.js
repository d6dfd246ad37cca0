/** What differs between the app and the static site. These are the app's; the site puts its own. */

export const host = {
  /** The pages lie side by side, so each can name the others. @param {string} page */
  addressOf: (page) => new URL(`./${page}`, location.href),

  /**
   * The path is relative, as Streamlit's own are, since a proxy may have put anything before it.
   * @param {string} path @param {string} body @param {AbortSignal} [signal]
   */
  post: (path, body, signal) => fetch(`lab/${path}`, { method: "POST", body, signal }),

  /** @param {string} name */
  setCookie: (name) => void (document.cookie = `${name}=1; SameSite=Lax`),

  /** As files, which takes Matplotlib. */
  makesPictures: true,
};
