/** Where runs side by side come from. */

import { asking, fromServer } from "../suppliers.js";

/**
 * @param {string[]} setups  as JSON
 * @returns {import("./types.js").PairSupplier}
 */
export function pairFromServer(setups) {
  const closing = new AbortController();
  const ask = asking(closing.signal);
  const bees = setups.map((setup) => fromServer(setup));
  return {
    courses: async (tell) => (await ask("curves", JSON.stringify(setups), tell)).json(),
    bees: (side) => bees[side],
    swarm: async (side, number) => (await ask(`swarm?number=${number}`, setups[side])).json(),
    share: bees[0].share,
    close() {
      closing.abort();
      for (const supplier of bees) supplier.close();
    },
  };
}
