/** Small helpers for making elements. Text always goes in as text. */

/** @typedef {Record<string, string | number | boolean | undefined>} Attributes */

/**
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) {
      element.setAttribute(name, value === true ? "" : String(value));
    }
  }
  element.append(...children);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} [attributes]
 * @param {...(Node | string)} children
 */
export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} [attributes]
 * @param {...(Node | string)} children
 */
export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @param {Node | string} face
 * @param {string} title
 * @param {() => void} action
 * @param {Attributes} [attributes]
 */
export function button(face, title, action, attributes = {}) {
  const label = typeof face === "string" ? undefined : title;
  const element = html(
    "button",
    { type: "button", title, "aria-label": label, ...attributes },
    face,
  );
  element.addEventListener("click", action);
  return element;
}

/**
 * The MathML is made by our typesetter, from a tree that holds none of the user's text.
 * @param {import("./types.js").Formula} formula
 */
export function formula({ text, mathml }) {
  const element = html("span", {}, text);
  if (mathml) element.innerHTML = mathml;
  return element;
}

/** @param {Node} node @param {string} text */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** @param {Element} element @param {boolean} on */
export function setPressed(element, on) {
  element.setAttribute("aria-pressed", String(on));
}

/** @param {Element} element @param {boolean} on */
export function setCurrent(element, on) {
  if (on) element.setAttribute("aria-current", "step");
  else element.removeAttribute("aria-current");
}

/** x12 and x_12 as x₁₂, but h2o as it is. @param {string} name */
export function lowered(name) {
  return name.replace(/_?(\d+)$/, (_, /** @type {string} */ number) =>
    number.replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)]),
  );
}

/** Real subscripts read from further back than Unicode's. @param {string} text */
export function subscripted(text) {
  return text
    .split(/([₀-₉ᵢⱼₖᵣ]+(?:,[₀-₉ᵢⱼₖ]+)?)/)
    .map((part, n) => (n % 2 ? html("sub", {}, part.normalize("NFKC")) : part));
}

/** @param {number} value @param {number} low @param {number} high */
export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

/** Shrink an element's type until its content fits, and say if it does. @param {HTMLElement} box @param {number} least */
export function fit(box, least) {
  for (let size = 1; ; size -= 0.06) {
    box.style.setProperty("--fit", String(size));
    const fits = box.scrollHeight <= box.clientHeight + 1 && box.scrollWidth <= box.clientWidth + 1;
    if (fits || size <= least) return fits;
  }
}

/** Whether it was copied. @param {string} text @param {Element} near  within any open dialog */
export async function copy(text, near) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // The clipboard is closed to pages that a classroom reaches by plain http.
    const field = html("textarea", { class: "unseen", readonly: true }, text);
    near.after(field);
    field.select();
    const copied = document.execCommand("copy");
    field.remove();
    return copied;
  }
}

/** @param {Blob} blob @param {string} name */
export function download(blob, name) {
  const href = URL.createObjectURL(blob);
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}
