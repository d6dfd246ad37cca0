/** The player in an exported page, which holds its whole run. */

import { Player } from "./player.js";
import { Run } from "./run.js";
import { fromData } from "./suppliers.js";

const frame = /** @type {HTMLElement} */ (document.querySelector(".abc-lab"));
const run = await Run.open(
  fromData(JSON.parse(document.getElementById("run")?.textContent ?? "")),
  0,
);
const player = new Player(frame, run, { plotly: Promise.resolve(Reflect.get(window, "Plotly")) });
await player.navigator.seek({ step: 0 });
frame.replaceChildren(player.root);
