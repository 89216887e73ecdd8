// What stays in view above the tabs: the total, its change, whether the season fits, and any search that is running.
import { act, stop } from "./core.js";
import { box, button, make } from "./dom.js";
/** @import {State} from "./types.js" */

/** @param {State} state */
export function summary({ parts: { plan, preview }, is_searching, is_stopping, progress }) {
  const total =
    plan &&
    make(
      "p",
      { className: "total", "data-total-fuel-lb": plan.total_fuel_lb },
      plan.total,
      make("small", {}, " of fuel"),
      plan.cost && make("small", {}, make("b", {}, ` ${plan.cost}`)),
    );
  const served =
    plan &&
    make(
      "p",
      {},
      "Visits served: ",
      make("b", {}, plan.served),
      plan.fit && make("span", { className: plan.overruns ? "fit fault" : "fit" }, plan.fit),
    );
  const bar = make("progress", progress ? { value: progress.done, max: progress.total } : {});
  const stage = progress?.stage ?? (is_stopping ? "stopping" : "searching");
  const end = button(progress ? "Cancel" : "Stop", stop, { title: progress ? "" : "Keep the best plan so far" });
  const work = (is_searching || progress) && make("div", { id: "work" }, box("", make("small", {}, stage), bar), end);
  const back = button("Back to my plan", () => act({ do: "preview", alternative: null }), { className: "link" });
  return [
    box("line", box("grow", total), work),
    served,
    plan?.change && make("p", { className: "change" }, plan.change),
    preview && make("p", { className: "warning" }, `The map shows another plan: ${preview.cards[0]?.title}. `, back),
  ];
}
