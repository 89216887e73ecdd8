// The season in time, the map's labels, and the tutorial.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { click, openTab, settled } from "./browser.mjs";
import { ROSS, downloadedBy, planOf, sample, use } from "./planner.mjs";

/** The labels that overlap another, or that the map's edge cuts. */
function badLabels() {
  const edge = document.getElementById("map").getBoundingClientRect();
  const labels = [...document.querySelectorAll("#features .site text")]
    .map((label) => ({ text: label.textContent, box: label.getBoundingClientRect() }))
    .filter(({ box }) => box.width > 0);
  // A line's box is taller than its letters.
  const SLACK = 3;
  const overlap = (a, b) =>
    a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - SLACK && b.top < a.bottom - SLACK;
  const isCut = (box) =>
    box.left < edge.left || box.right > edge.right || box.top < edge.top || box.bottom > edge.bottom;
  return labels
    .filter(({ box }) => isCut(box) || labels.some((other) => other.box !== box && overlap(box, other.box)))
    .map(({ text }) => text);
}

for (const name of readdirSync(process.env.SAMPLES).filter((name) => !name.endsWith(".md"))) {
  test(`no label of ${name} overlaps another or is cut off`, () =>
    use(
      sample(name),
      async (page) => {
        await settled(page);
        assert.ok((await page.locator("#features .site text:visible").count()) > 2);
        assert.deepEqual(await page.evaluate(badLabels), []);
      },
      { screen: { viewport: { width: 1280, height: 800 } } },
    ));
}

test("the slider moves the map through the season, and a flight is picked in both", () =>
  use(sample("ross-calendar"), async (page) => {
    await settled(page);
    await page.locator("#when").fill("25");
    assert.match(await page.locator("#date").innerText(), /14 Dec/);
    assert.equal(await page.locator("#aircraft > g").count(), 2);
    assert.match(await page.locator('#features .site[data-of="South 200"] text').first().textContent(), /\d+ here/);
    await click(page, "Play");
    await page.locator("#date", { hasNotText: "14 Dec" }).waitFor();
    await click(page, "Pause");
    await page.locator("#timeline [data-flights]").first().click();
    assert.ok((await page.locator("#features .lit").count()) > 0);
    assert.equal(await page.locator("#timeline .lit").count(), 1);
    await page.keyboard.press("Escape");
    await openTab(page, "Flights");
    await page.getByLabel("Today").fill("2026-12-02");
    await settled(page);
    assert.match(await page.locator("#tab tr.day").first().innerText(), /Day 1, [2-9] Dec/);
  }));

/** Presses Tab until `target` has the focus. */
async function reach(page, target) {
  const MOST_PRESSES = 400;
  await target.waitFor({ state: "attached" });
  for (let presses = 0; presses < MOST_PRESSES; presses += 1) {
    const place = await target.evaluate((own) =>
      own === document.activeElement ? 0 : own.compareDocumentPosition(document.activeElement),
    );
    if (place === 0) return;
    const FOLLOWS = 4;
    await page.keyboard.press(place & FOLLOWS ? "Shift+Tab" : "Tab");
  }
  assert.fail(`the keyboard does not reach ${target}`);
}

test("the tutorial can be followed with only the keyboard, in a small window", () =>
  use(
    "",
    async (page) => {
      async function press(target, key = "Enter") {
        await reach(page, target);
        await page.keyboard.press(key);
      }
      async function enter(target, text) {
        await reach(page, target);
        await page.keyboard.type(text);
        await page.keyboard.press("Enter");
      }
      const button = (name) => press(page.getByRole("button", { name, exact: true }));
      const tab = (name) => press(page.getByRole("tab", { name }));
      const [chooser] = await Promise.all([
        page.waitForEvent("filechooser"),
        press(page.locator("#drop input"), "Space"),
      ]);
      await chooser.setFiles(ROSS.replace("scenario.toml", "sites.csv"));
      await button("Plan");
      await settled(page);
      await button("Edit");
      await enter(page.getByLabel("Aircraft name"), "Our Otter");
      await button("Done");

      await tab("Settings");
      await enter(page.getByLabel("Season name"), "Ross season");
      await enter(page.locator("#tab input[type=date]").first(), "11202026");
      await enter(page.locator("#tab input[type=date]").nth(1), "01252027");
      await enter(page.getByLabel("Share of days"), "45");
      await page.locator("#summary .fit").waitFor();

      await tab("Compare");
      await button("Compare caches");
      await press(page.locator("#tab tr[tabindex]", { hasText: "With Darwin Glacier" }));
      await button("Back to my plan");
      await tab("Plan");
      await press(page.getByLabel("Use Darwin Glacier"), "Space");
      await tab("Sites");
      await press(page.getByLabel("Pick Iggy Ridge"));
      await enter(page.locator("#picked").getByLabel("Team"), "Seismic");
      await page.keyboard.press("Escape");
      const whole = await settled(page);
      await downloadedBy(page, () => button("Field pack"));
      await reach(page, page.locator("#formats"));
      assert.match(
        readFileSync(await downloadedBy(page, () => page.keyboard.press("ArrowDown")), "utf8"),
        /Iggy Ridge/,
      );

      await tab("Flights");
      for (const day of [1, 2]) await press(page.getByLabel(`Day ${day} was flown`, { exact: true }), "Space");
      await button("Log as flown");
      await settled(page);
      await tab("Flights");
      await enter(page.getByLabel("Today"), "11302026");
      assert.ok((await settled(page)) < whole);
      await tab("Log");
      await reach(page, page.getByLabel("Cache", { exact: true }));
      await page.keyboard.type("South");
      await enter(page.getByLabel("Full drums counted"), "2");
      await page.getByText("Count at South 200: 2").waitFor();
      const next = planOf(await downloadedBy(page, () => button("Close season")), "--time-limit", "1");
      assert.equal(next.caches.find(({ name }) => name === "South 200").drums_on_hand, 2);
    },
    { screen: { viewport: { width: 1024, height: 640 } } },
  ));
