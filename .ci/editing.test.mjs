// Nothing that a planner types, pastes or clicks is dropped, changed or done twice.
import assert from "node:assert/strict";
import { test } from "node:test";
import { carry, click, marker, middle, openTab, settled, type } from "./browser.mjs";
import { ROSS, give, keep, paste, sample, saveAndPlan, use } from "./planner.mjs";

test("a date that is typed over another, key by key, is stored as it was typed", () =>
  use(sample("greenland-charter"), async (page) => {
    await settled(page);
    await openTab(page, "Settings");
    const end = page.locator("#tab input[type=date]").nth(1);
    await end.focus();
    await page.keyboard.type("01252022", { delay: 60 });
    await page.keyboard.press("Enter");
    await settled(page);
    await openTab(page, "Plan");
    await openTab(page, "Settings");
    assert.equal(await end.inputValue(), "2022-01-25");
  }));

test("a refused figure stays in sight, and the good ones beside it are taken", () =>
  use(ROSS, async (page) => {
    const first = await settled(page);
    await click(page, "Edit");
    await type(page.getByLabel("Tanks"), "1600 L");
    await type(page.getByLabel("Burn"), "550");
    await click(page, "Done");
    await page.locator("#refused", { hasText: "1600 L" }).waitFor();
    assert.ok((await settled(page)) !== first);
    await openTab(page, "Settings");
    await type(page.getByLabel("density"), "0.8 kg/L");
    await page.locator("#refused .fault").waitFor({ state: "detached" });
    await openTab(page, "Plan");
    await click(page, "Edit");
    assert.match(await page.getByLabel("Tanks").inputValue(), /^(2,?82\d|1600 L)/);
  }));

test("a merge shows its changes first, and a count of 0 drums is applied", () =>
  use(sample("ross-season"), async (page) => {
    const first = await settled(page);
    await paste(page, "name\tstock_drums\nSouth 200\t0\n");
    await page.getByText("It adds 0 sites, changes 1").waitFor();
    await page.keyboard.press("Control+z");
    await click(page, "Apply");
    assert.ok((await settled(page)) > first);
  }));

test("two cells that are pasted into a position stay there", () =>
  use(ROSS, async (page) => {
    await settled(page);
    await openTab(page, "Sites");
    const position = page.locator("#new-site").getByLabel("Latitude, longitude");
    await position.focus();
    await paste(page, "-79.5\t170.2");
    assert.equal(await position.inputValue(), "-79.5, 170.2");
  }));

// Playwright sends Firefox a double click as two single ones.
test(
  "a lock leaves the ticks, a double click removes one entry, and Undo brings back a kept plan",
  { skip: Boolean(process.env.FIREFOX) },
  () =>
    use(sample("ross-flights"), async (page) => {
      await settled(page);
      await keep(page, "First");
      await keep(page, "Second");
      await openTab(page, "Flights");
      for (const id of [1, 2]) await page.getByLabel(`Flight ${id} was flown`).click();
      await page.getByLabel("Lock flight 9", { exact: true }).click();
      await page.getByRole("heading", { name: "Locked flights" }).waitFor();
      await click(page, "Log as flown");
      await settled(page);
      await openTab(page, "Log");
      const entries = page.locator("#tab .item");
      assert.equal(await entries.count(), 2);
      await entries.first().getByRole("button", { name: "Remove" }).dblclick({ delay: 120 });
      await settled(page);
      assert.equal(await entries.count(), 1);
      await openTab(page, "Compare");
      await page.getByRole("button", { name: "Discard" }).first().dblclick({ delay: 120 });
      await page.getByRole("heading", { name: "First" }).waitFor({ state: "detached" });
      await click(page, "Undo");
      await page.locator("#kept article").nth(1).waitFor();
    }),
);

test("Esc ends a drag, and the ruler moves no cache", () =>
  use(ROSS, async (page) => {
    const first = await settled(page);
    const place = await middle(marker(page, "South 200"));
    await carry(page, "South 200", 40, 0);
    await page.keyboard.press("Escape");
    await page.mouse.up();
    assert.equal(await settled(page), first);
    assert.deepEqual((await middle(marker(page, "South 200"))).map(Math.round), place.map(Math.round));
    await click(page, "Ruler");
    await carry(page, "South 200", 40, 0);
    await page.mouse.up();
    assert.equal(await settled(page), first);
  }));

test("a season is one entry on the start page, and always its newest", () =>
  use(ROSS, async (page, { restart }) => {
    await settled(page);
    let last;
    for (const cache of ["Darwin Glacier", "Gateway"]) {
      await page.getByLabel(`Use ${cache}`).click();
      last = await settled(page);
      await restart();
      await page.getByRole("button", { name: "Continue" }).waitFor();
      assert.equal(await page.locator("#earlier button").count(), 1);
      await click(page, "Continue");
      assert.equal(await settled(page), last);
    }
  }));

test("a damaged file gives a message and loses no edit", () =>
  use(ROSS, async (page) => {
    await settled(page);
    await page.getByLabel("Use Darwin Glacier").click();
    const edited = await settled(page);
    await give(page, "season.zip", "PK\u0003\u0004 and nothing that a zip holds");
    await page.locator("#alerts, #import").getByText("season.zip").first().waitFor();
    if (await page.locator("#import").isVisible()) await click(page, "Cancel");
    assert.equal((await saveAndPlan(page)).total_fuel_lb, edited);
  }));
