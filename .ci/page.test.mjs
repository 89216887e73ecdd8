// Uses the planning page as a planner would. It needs sites.xlsx in the current folder.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { carry, click, isOneFile, marker, middle, openTab, settled, type } from "./browser.mjs";
import { ROSS, downloaded, give, keep, paste, saveAndPlan, saved, use } from "./planner.mjs";

const MARKUP = "<img src=x onerror=y>";

test("advice on a dropped list speaks of the form, and works", () =>
  use("", async (page) => {
    await give(page, "sites.csv", "name,lat,lon,fuel\nBase,-77.9,167,\nDepot,-79,170,12\n");
    const advice = page.getByText('"fuel" as Drums on hand under Columns');
    await advice.waitFor();
    await page.getByText("Columns", { exact: true }).click();
    await page.getByLabel("Drums on hand").selectOption("fuel");
    await advice.waitFor({ state: "detached" });
  }));

test("from a dropped workbook to a flown season, across a killed program", () =>
  use("", async (page, { restart }) => {
    await page.locator("#samples button").first().waitFor();
    const dataTransfer = await page.evaluateHandle(
      (bytes) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], "sites.xlsx"));
        return transfer;
      },
      [...readFileSync("sites.xlsx")],
    );
    await page.dispatchEvent("#drop", "drop", { dataTransfer });
    await type(page.locator(".bad-row").getByLabel("lat"), "-77.9");
    await page.locator(".bad-row").waitFor({ state: "detached" });
    await page.getByLabel("Home", { exact: true }).selectOption("Williams Field");
    await click(page, "Plan");
    await settled(page);

    await openTab(page, "Sites");
    await page.locator("#new-site").getByLabel("Name").fill("Dome");
    await type(page.locator("#new-site").getByLabel("Latitude, longitude"), "84 S, 175 E");
    await marker(page, "Dome").waitFor();
    await openTab(page, "Plan");
    await click(page, "Add aircraft");
    await type(page.getByLabel("Aircraft name"), "Rover");
    await page.getByLabel("May move to").selectOption("South 200");
    await page.getByLabel("Take out South 200").waitFor();
    await settled(page);
    await openTab(page, "Flights");
    await page.getByLabel("Lock flight 2", { exact: true }).click();
    await page.getByRole("heading", { name: "Locked flights" }).waitFor();
    const plan = await saveAndPlan(page);
    assert.ok(plan.aircraft.some(({ name, stays }) => name === "Rover" && stays.length > 1));

    await restart();
    await click(page, "Continue");
    assert.equal(await settled(page), plan.total_fuel_lb);
    await openTab(page, "Flights");
    await page.getByRole("heading", { name: "Locked flights" }).waitFor();
    await page.getByLabel("Flight 1 was flown").click();
    await click(page, "Log as flown");
    assert.ok((await settled(page)) < plan.total_fuel_lb);
    await openTab(page, "Log");
    await page.getByLabel("Cache", { exact: true }).selectOption("South 200");
    await type(page.getByLabel("Full drums counted"), "6");
    await page.getByText("Count at South 200: 6").waitFor();
    assert.notEqual((await saveAndPlan(page)).fingerprint, plan.fingerprint);
  }));

test("a dragged cache stays where it was put, can be undone, and can be kept", () =>
  use(ROSS, async (page) => {
    const first = await settled(page);
    await keep(page, "As it is");
    await carry(page, "South 200", 25, -10);
    const put = await middle(marker(page, "South 200"));
    await page.mouse.up();
    const moved = await settled(page);
    assert.notEqual(moved, first);
    (await middle(marker(page, "South 200"))).forEach((at, axis) => assert.ok(Math.abs(at - put[axis]) < 1));
    await click(page, "Undo");
    assert.equal(await settled(page), first);
    await click(page, "Redo");
    if (!isOneFile) await page.reload();
    assert.equal(await settled(page), moved);
    await keep(page, "Moved");
    assert.equal(
      readFileSync(await downloaded(page, "Download KMZ"))
        .subarray(0, 2)
        .toString(),
      "PK",
    );

    await give(page, "season.zip", await saved(page));
    assert.equal(await settled(page), moved);
    await openTab(page, "Compare");
    await page.locator("#kept article").nth(1).waitFor();
  }));

test("a name stays text, a refused figure changes nothing, and a site can be deleted", () =>
  use(ROSS, async (page) => {
    const first = await settled(page);
    await marker(page, "Minna Bluff").press("Enter");
    const card = page.locator("#picked");
    await type(card.getByLabel("Name", { exact: true }), MARKUP);
    await marker(page, MARKUP).waitFor();
    assert.equal(await card.locator("h2").innerText(), MARKUP);
    assert.equal(await page.locator("img").count(), 0);
    await type(card.getByLabel("Visits", { exact: true }), "many");
    await card.locator(".fault", { hasText: "many" }).waitFor();
    assert.equal(await settled(page), first);
    await click(page, "Delete site");
    assert.ok((await settled(page)) < first);
  }));

test("fields follow the units, and pasted rows join the season", () =>
  use(ROSS, async (page) => {
    const first = await settled(page);
    await openTab(page, "Settings");
    await page.getByLabel("Units").selectOption({ label: "Kilograms, kilometres and litres" });
    await page.getByLabel("Fuel in a drum (L)").waitFor();
    assert.equal(await settled(page), first);
    await paste(page, "Name\tLat\tLon\tCargo (kg)\nPasted\t-79\t170\t300\n");
    await click(page, "Apply");
    await marker(page, "Pasted").press("Enter");
    assert.equal(await page.locator("#picked").getByLabel("Payload (kg)").inputValue(), "300");
  }));

test("a compared cache and a hand plan are shown on the map", () =>
  use(ROSS, async (page) => {
    await settled(page);
    await openTab(page, "Compare");
    await click(page, "Compare caches");
    await page.locator("#tab tr[tabindex]", { hasText: "Gateway" }).first().click();
    await page.getByText(/The map shows another plan.*Gateway/).waitFor();
    await click(page, "Back to my plan");
    await give(page, "mine.csv", "Calls\nWilliams Field > Mount Howe > Williams Field\n");
    await page.getByRole("heading", { name: "The plan made by hand" }).waitFor();
  }));

test(
  "a pinch on a tablet zooms the map, and its scale stays a round number",
  { skip: Boolean(process.env.FIREFOX) },
  () =>
    use(
      ROSS,
      async (page) => {
        await settled(page);
        await page.locator("#map [data-relief]").first().waitFor({ state: "attached" });
        const length = () => page.locator("#bar .scale").getAttribute("data-length");
        const before = Number(await length());
        const touch = await page.context().newCDPSession(page);
        const [x, y] = await middle(page.locator("#map"));
        const fingers = (gap) => [-gap, gap].map((offset) => ({ x: x + offset, y }));
        await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(40) });
        await touch.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(140) });
        await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
        await page.locator(`#bar .scale:not([data-length="${before}"])`).waitFor();
        assert.match(await length(), /^[125]0*$/);
        assert.ok(Number(await length()) < before);
      },
      { screen: { viewport: { width: 768, height: 1024 }, hasTouch: true } },
    ),
);

test("a suggested site can be taken, and a switch turned by keyboard", () =>
  use(ROSS, async (page) => {
    const first = await settled(page);
    await click(page, "Suggest a site");
    await page.locator("#savings path").first().waitFor();
    await click(page, "Put a cache there");
    await marker(page, "New cache 1").waitFor();
    assert.notEqual(await settled(page), first);
    await openTab(page, "Plan");
    await page.getByLabel("Use New cache 1").press("Space");
    assert.equal(await settled(page), first);
  }));
