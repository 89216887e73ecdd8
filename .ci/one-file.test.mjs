// What only the one HTML file does.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { once } from "node:events";
import { test } from "node:test";
import { click, settled } from "./browser.mjs";
import { ROSS, downloaded, downloadedBy, give, planOf, sample, use } from "./planner.mjs";

for (const name of ["ross", "ross-flights", "ross-camps", "greenland-charter"]) {
  test(`${name} gets the program's own plan`, () =>
    use(sample(name), async (page) => {
      await settled(page);
      assert.ok((await page.locator("#notice").innerText()).includes(planOf(sample(name)).fingerprint));
    }));
}

test("it opens the program's pack, and gives every download with the licences and its version", () =>
  use("", async (page) => {
    const plan = planOf(ROSS, "-o", "pack.zip");
    await give(page, "pack.zip", readFileSync("pack.zip"));
    assert.equal(await settled(page), plan.total_fuel_lb);
    assert.match(await page.locator("#version").innerText(), /\d\.\d\.\d/);
    assert.equal(planOf(await downloaded(page, "Field pack")).fingerprint, plan.fingerprint);
    const formats = await page.locator("#formats option").evaluateAll((all) => all.slice(1).map(({ value }) => value));
    for (const format of formats) {
      assert.ok(
        readFileSync(await downloadedBy(page, () => page.locator("#formats").selectOption(format))).length > 200,
        format,
      );
      // Chromium drops every download after the tenth in one second.
      await page.waitForTimeout(150);
    }
    await page.getByRole("link", { name: "Help" }).click();
    assert.ok(readFileSync(await downloaded(page, "Licences"), "utf8").includes("DejaVu"));
  }));

/** Left alone, the search of `ross-calendar` goes on for twice as long as this waits. */
async function stopsASearch(page) {
  await page.locator("#work progress").waitFor();
  await page.locator("[data-total-fuel-lb]").waitFor();
  await click(page, "Stop");
  await page.locator("#work").waitFor({ state: "detached", timeout: 5000 });
  assert.ok((await settled(page)) > 0);
}

test("Stop ends a search and keeps its plan", () => use(sample("ross-calendar"), stopsASearch));

test("it does so from a web host, in a browser that cannot pause WebAssembly", async () => {
  const host = createServer((_, response) =>
    response.setHeader("content-type", "text/html").end(readFileSync(process.env.PLANNER)),
  );
  await once(host.listen(0, "127.0.0.1"), "listening");
  async function check(page, run) {
    run.address = `http://127.0.0.1:${host.address().port}/`;
    await page.goto(run.address);
    const scenario = sample("ross-calendar");
    await page.locator("#drop input").setInputFiles([scenario, scenario.replace("scenario.toml", "sites.csv")]);
    await stopsASearch(page);
  }
  await use("", check, { before: () => delete WebAssembly.Suspending }).finally(() => host.close());
});

test("with no storage it says so, and warns before it is closed", () =>
  use(
    ROSS,
    async (page) => {
      await settled(page);
      await page.getByLabel("Use Darwin Glacier").click();
      await page.locator("#alerts", { hasText: "no storage" }).waitFor();
      await settled(page);
      const warns = () => page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));
      assert.ok(await warns());
      await downloaded(page, "Save");
      await settled(page);
      assert.ok(!(await warns()));
    },
    { before: () => Object.defineProperty(globalThis, "indexedDB", { value: undefined }) },
  ));

/** Lets a test end the core, as running out of memory does: the worker cannot read this request. */
function breakOneUpload() {
  const { postMessage } = Worker.prototype;
  Worker.prototype.postMessage = function (message) {
    postMessage.call(this, message.ask?.[2].includes("huge") ? { ...message, ask: 0.5 } : message);
  };
}

test("a core that fails gives a message and loses no edit", () =>
  use(
    ROSS,
    async (page) => {
      await settled(page);
      await page.getByLabel("Use Darwin Glacier").click();
      const edited = await settled(page);
      await give(page, "huge.csv", "name");
      await page.locator("#alerts", { hasText: "Your edits are safe" }).waitFor();
      assert.equal(await settled(page), edited);
      await page.getByLabel("Use Gateway").click();
      assert.notEqual(await settled(page), edited);
    },
    { before: breakOneUpload },
  ));
