/** The examples, What if, the link, and the help. */

import { outward } from "./address.js";
import { button, copy, download, html } from "./dom.js";
import { host } from "./host.js";
import { inWords } from "./suppliers.js";
import { KEYS } from "./keys.js";

/** @import {Player} from "./player.js" */

/** @param {Player} player @param {string} title @param {...(Node | string)} content */
function open(player, title, ...content) {
  player.controls.setPlaying(false);
  return showDialog(player.root, title, ...content);
}

/** @param {Element} root @param {string} title @param {...(Node | string)} content */
export function showDialog(root, title, ...content) {
  const close = button("Close", "Close (Esc)", () => dialog.close());
  const top = html("div", { class: "top" }, html("h2", {}, title), close);
  const dialog = html(
    "dialog",
    { "aria-label": title },
    top,
    html("div", { class: "content" }, ...content),
  );
  dialog.addEventListener("close", () => dialog.remove());
  root.append(dialog);
  dialog.showModal();
  return dialog;
}

/** @param {Player} player */
export function examples(player) {
  const all = player.options.examples ?? [];
  const groups = [...new Set(all.map(({ group }) => group))].map((group) => {
    const choices = all
      .filter((example) => example.group === group)
      .map(({ name, title, about }) => {
        const choice = html(
          "button",
          { type: "button" },
          html("b", {}, title),
          html("span", {}, about),
        );
        choice.addEventListener("click", () => player.send({ example: name }));
        return choice;
      });
    return html("section", {}, html("h3", {}, group), ...choices);
  });
  const trouble = html("p", { role: "alert", class: "trouble" });
  const dialog = open(player, "Examples", trouble, html("div", { class: "examples" }, ...groups));
  /** @type {HTMLElement | null} */ (dialog.querySelector(".examples button"))?.focus();
}

/** @param {Player} player */
export function whatIf(player) {
  const { frame } = player.scene ?? {};
  if (!frame?.whatIf) return;
  const { row, draws } = frame.whatIf;
  const fields = Object.entries(draws).map(([name, value]) => {
    const shown = String(Number(value.toFixed(4)));
    const input = html("input", { name, value: shown, autocomplete: "off", size: 7 });
    return { name, value, shown, input, ...player.run.heading.draws[name] };
  });
  const labels = fields.map(({ label, input }) => html("label", {}, label, input));
  const trouble = html("p", { role: "alert", class: "trouble" });
  const submit = html("button", { class: "main" }, "Go on from here");
  const form = html("form", {}, html("div", { class: "draws" }, ...labels), trouble, submit);
  const dialog = open(player, "What if this bee had drawn…", form);
  const isCounted = (/** @type {string} */ group) => ["variable", "partner"].includes(group);
  (fields.find(({ group }) => !isCounted(group)) ?? fields[0]).input.select();
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const edited = fields.filter(({ input, shown }) => input.value !== shown);
    const sent = fields
      .filter(({ group }) => edited.some((field) => field.group === group))
      .map((field) => [field.name, edited.includes(field) ? field.input.value : field.value]);
    if (!sent.length) return dialog.close();
    player.send({ whatIf: { row, draws: Object.fromEntries(sent) }, step: frame.step });
  });
}

/** @param {Player} player */
export function share(player) {
  const { supplier, heading } = player.run;
  const pictures = ["svg", "png"].map((kind) =>
    button(`Picture as ${kind.toUpperCase()}`, "For slides", async () => {
      const query = new URLSearchParams({
        kind,
        step: String(player.navigator.position.step),
        view: JSON.stringify(player.plot.viewFor(player.scene)),
      });
      const before = note.textContent;
      const picture = supplier.picture?.(String(query), (headway) => {
        note.textContent = inWords("The picture", headway);
      });
      await picture?.then(
        (blob) => (download(blob, `abc-lab.${kind}`), (note.textContent = before)),
        (error) => (note.textContent = error.message),
      );
    }),
  );
  const meadow = button("The meadow as PNG", "For slides", async () => {
    const picture = await player.meadow.picture();
    if (picture) download(picture, "abc-lab.png");
  });
  const drawn = host.makesPictures && player.scene?.complete ? pictures : [];
  const offered = player.meadow.element.hidden ? drawn : [meadow];
  const save = button("Setup file", "Save the setup", () =>
    download(new Blob([player.options.setup ?? ""]), "setup.json"),
  );
  const note = html(
    "p",
    { role: "status" },
    heading.token ? "" : "This setup is too large for a link. Share it as a file.",
  );
  const link = heading.token
    ? linkParts(player.options.link?.(), "Link to this step", note, supplier)
    : [];
  open(player, "Share this step", ...link, note, html("div", { class: "row" }, save, ...offered));
}

/**
 * A link to copy, under its QR code.
 * @param {string | undefined} value @param {string} label @param {Element} note
 * @param {Pick<import("./types.js").Supplier, "share">} supplier
 */
export function linkParts(value, label, note, supplier) {
  const field = html("input", {
    readonly: true,
    "aria-label": label,
    value: value && outward(value),
  });
  const copyLink = button(
    "Copy link",
    "Copy the link",
    async () => {
      const copied = await copy(field.value, field);
      field.select();
      note.textContent = copied ? "Copied." : "Press Ctrl+C to copy it.";
    },
    { class: "main" },
  );
  const code = html("div", { class: "qr" });
  supplier.share?.(field.value).then(
    (answer) => {
      [field.value, note.textContent] = [answer.url, answer.note];
      if (answer.qr) code.append(html("img", { src: answer.qr, alt: "QR code of the link" }));
    },
    () => {},
  );
  return [code, html("div", { class: "row" }, field, copyLink)];
}

/** @param {Player} player */
export function help(player) {
  const { title, about, rules, notes, explained } = player.run.heading;
  const list = (/** @type {string[]} */ items) =>
    html("ul", {}, ...items.map((item) => html("li", {}, item)));
  const keys = KEYS.flatMap(([, shown, does]) => [html("dt", {}, shown), html("dd", {}, does)]);
  const timeline = html("p", {}, "On the timeline, ▼ marks a scout and | a new best.");
  const run = html(
    "div",
    {},
    html("p", {}, about),
    list(notes),
    html("h3", {}, "Rules in force"),
    list(rules),
    html("h3", {}, "The table's columns"),
    html(
      "dl",
      {},
      ...Object.values(explained).flatMap(({ title, meaning }) => [
        html("dt", {}, title),
        html("dd", {}, meaning),
      ]),
    ),
  );
  open(
    player,
    title || "This run",
    html(
      "div",
      { class: "help", tabindex: 0 },
      run,
      html("div", {}, html("dl", {}, ...keys), timeline),
    ),
  );
}
