// What stays in view above the tabs: the total, its change, and any search that is running.
import { box, button, make } from "./dom.js";
import { act } from "./server.js";

/** @import {State} from "./types.js" */

/** @param {State} state */
export function summary({ parts: { plan, preview }, is_searching, progress }) {
  const total =
    plan &&
    make(
      "p",
      { className: "total", "data-total-fuel-lb": plan.total_fuel_lb },
      plan.total,
      make("small", {}, " of fuel"),
    );
  const served = plan?.totals.facts.find(({ name }) => name === "Visits served");
  const bar = make("progress", progress ? { value: progress.done, max: progress.total } : {});
  const stop = button(progress ? "Cancel" : "Stop", () => act({ do: "cancel" }), {
    title: "Keep the best plan so far",
  });
  const work =
    (is_searching || progress) &&
    make("div", { id: "work" }, box("", make("small", {}, progress?.stage ?? "searching"), bar), stop);
  const back = button("Back to my plan", () => act({ do: "preview", row: null }), { className: "link" });
  return [
    box("line", box("grow", total, served && make("p", {}, `${served.name}: `, make("b", {}, served.value))), work),
    plan?.change && make("p", { className: "change" }, plan.change),
    preview && make("p", { className: "warning" }, `The map shows another plan: ${preview.cards[0]?.title}. `, back),
  ];
}
