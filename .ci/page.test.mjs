// Uses the planning page as a planner would. It needs sites.xlsx in the current folder, and ROSS to name the sample.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { test } from "node:test";
import { carry, click, marker, middle, newDataFolder, openTab, settled, type, withServer } from "./browser.mjs";

const { ROSS } = process.env;
const MARKUP = "<img src=x onerror=y>";

const use = async (args, check, options) => assert.deepEqual(await withServer("fuelcache", args, check, options), []);
const planOf = (...args) =>
  JSON.parse(execFileSync("fuelcache", ["plan", ...args, "--json"], { stdio: ["ignore", "pipe", "ignore"] }));
const give = (page, name, content) =>
  page
    .locator("input[type=file]")
    .first()
    .setInputFiles({ name, mimeType: "", buffer: Buffer.from(content) });

async function downloaded(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), click(page, name)]);
  await file.saveAs(file.suggestedFilename());
  return file.suggestedFilename();
}

async function keep(page, name) {
  await openTab(page, "Compare");
  await page.getByLabel("Keep this plan as").fill(name);
  await click(page, "Keep");
  await page.getByRole("heading", { name }).waitFor();
  await openTab(page, "Plan");
}

/** The command line must make the plan that the page shows. Returns that plan. */
async function saveAndPlan(page) {
  await openTab(page, "Plan");
  await settled(page);
  const plan = planOf(await downloaded(page, "Save"));
  assert.ok((await page.locator("#notice").innerText()).includes(plan.fingerprint));
  return plan;
}

test("advice on a dropped list speaks of the form, and works", () =>
  use([], async (page) => {
    await give(page, "sites.csv", "name,lat,lon,fuel\nBase,-77.9,167,\nDepot,-79,170,12\n");
    const advice = page.getByText('"fuel" as Drums on hand under Columns');
    await advice.waitFor();
    await page.getByText("Columns", { exact: true }).click();
    await page.getByLabel("Drums on hand").selectOption("fuel");
    await advice.waitFor({ state: "detached" });
  }));

test("from a dropped workbook to a flown season, across a killed program", async () => {
  const data = newDataFolder();
  let saved;
  await use(
    [],
    async (page, { server }) => {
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
      saved = await saveAndPlan(page);
      assert.ok(saved.aircraft.some(({ name, stays }) => name === "Rover" && stays.length > 1));
      server.kill("SIGKILL");
    },
    { data },
  );

  await use(
    [],
    async (page) => {
      await click(page, "Continue");
      assert.equal(await settled(page), saved.total_fuel_lb);
      await openTab(page, "Flights");
      await page.getByRole("heading", { name: "Locked flights" }).waitFor();
      await page.getByLabel("Flight 1 was flown").click();
      await click(page, "Log as flown");
      assert.ok((await settled(page)) < saved.total_fuel_lb);
      await openTab(page, "Log");
      await page.getByLabel("Cache", { exact: true }).selectOption("South 200");
      await type(page.getByLabel("Full drums counted"), "6");
      await page.getByText("Count at South 200: 6").waitFor();
      assert.notEqual((await saveAndPlan(page)).fingerprint, saved.fingerprint);
    },
    { data },
  );
});

test("a dragged cache stays where it was put, can be undone, and can be kept", () =>
  use([ROSS], async (page) => {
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
    await page.reload();
    assert.equal(await settled(page), moved);
    await keep(page, "Moved");
    assert.equal(
      readFileSync(await downloaded(page, "Download KMZ"))
        .subarray(0, 2)
        .toString(),
      "PK",
    );

    await give(page, "season.zip", readFileSync(await downloaded(page, "Save")));
    assert.equal(await settled(page), moved);
    await openTab(page, "Compare");
    await page.locator("#kept article").nth(1).waitFor();
  }));

test("a name stays text, a refused figure changes nothing, and a site can be deleted", () =>
  use([ROSS], async (page) => {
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
  use([ROSS], async (page) => {
    const first = await settled(page);
    await openTab(page, "Settings");
    await page.getByLabel("Units").selectOption({ label: "Kilograms, kilometres and litres" });
    await page.getByLabel("Fuel in a drum (L)").waitFor();
    assert.equal(await settled(page), first);
    await page.evaluate(() => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", "Name\tLat\tLon\tCargo (kg)\nPasted\t-79\t170\t300\n");
      dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
    });
    await click(page, "Add these sites");
    await marker(page, "Pasted").press("Enter");
    assert.equal(await page.locator("#picked").getByLabel("Payload (kg)").inputValue(), "300");
  }));

test("a compared cache and a hand plan are shown on the map", () =>
  use([ROSS], async (page) => {
    await settled(page);
    await openTab(page, "Compare");
    await click(page, "Compare caches");
    await page.locator("#tab tr[tabindex]", { hasText: "Gateway" }).first().click();
    await page.getByText(/The map shows another plan.*Gateway/).waitFor();
    await click(page, "Back to my plan");
    await give(page, "mine.csv", "Calls\nWilliams Field > Mount Howe > Williams Field\n");
    await page.getByRole("heading", { name: "The plan made by hand" }).waitFor();
  }));

test("a pinch on a tablet zooms the map, and its scale stays a round number", () =>
  use(
    [ROSS],
    async (page) => {
      await settled(page);
      await page.locator("#map [data-relief]").first().waitFor({ state: "attached" });
      const length = () => page.locator("#bar .scale").getAttribute("data-length");
      const before = Number(await length());
      const touch = await page.context().newCDPSession(page);
      const fingers = (gap) => [-gap, gap].map((offset) => ({ x: 384 + offset, y: 450 }));
      await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(40) });
      await touch.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(140) });
      await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
      await page.locator(`#bar .scale:not([data-length="${before}"])`).waitFor();
      assert.match(await length(), /^[125]0*$/);
      assert.ok(Number(await length()) < before);
    },
    { screen: { viewport: { width: 768, height: 1024 }, hasTouch: true } },
  ));

test("a suggested site can be taken, and a switch turned by keyboard", () =>
  use([ROSS], async (page) => {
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

test("an input that is saved again is offered, and a stopped server is reported", async () => {
  copyFileSync(ROSS, "own.toml");
  copyFileSync(ROSS.replace("scenario.toml", "sites.csv"), "sites.csv");
  await withServer("fuelcache", ["own.toml"], async (page, { server }) => {
    const first = await settled(page);
    writeFileSync("own.toml", readFileSync("own.toml", "utf8").replace("1400 lb", "1000 lb"));
    await click(page, "Reload it");
    assert.notEqual(await settled(page), first);
    server.kill();
    await page.getByText("fuelcache has stopped").waitFor();
  });
});

test("no key, a foreign host or origin, and an oversized upload are refused", () =>
  use([ROSS], async (_, { address }) => {
    const { origin, searchParams } = new URL(address);
    const status = (url, headers = {}, method = "GET") =>
      new Promise((resolve, reject) =>
        request(url, { headers, method, agent: false }, (it) => resolve(it.resume().statusCode))
          .on("error", reject)
          .end(),
      );
    const own = `${origin}/${searchParams.get("key")}`;
    assert.deepEqual(await Promise.all([address, `${own}/main.js`].map((url) => status(url))), [200, 200]);
    assert.deepEqual(
      await Promise.all([origin, `${origin}/state`, `${origin}/0/state`].map((url) => status(url))),
      [403, 403, 403],
    );
    assert.equal(await status(address, { host: "example.org" }), 403);
    assert.equal(await status(`${own}/act`, { origin: "http://example.org" }, "POST"), 403);
    assert.equal(await status(`${own}/download?format=Cargo.toml`), 404);
    assert.equal(await status(`${own}/upload`, { "content-length": 65_000_000 }, "POST"), 413);
  }));

test("after 200 quick drags the last one stands, and memory is level", () =>
  use([ROSS], async (page, { server }) => {
    const kilobytes = () => Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, "utf8"))[1]);
    await settled(page);
    const [start, sizes] = [await middle(marker(page, "South 200")), []];
    for (let drag = 1; drag <= 200; drag += 1) {
      await carry(page, "South 200", drag % 2 ? 12 : -12, 0);
      await page.mouse.up();
      if (drag % 100 === 0) sizes.push([await settled(page), kilobytes(), await page.locator("*").count()]);
    }
    (await middle(marker(page, "South 200"))).forEach((at, axis) => assert.ok(Math.abs(at - start[axis]) < 3));
    assert.ok(
      [1, 2].every((measure) => sizes[1][measure] < sizes[0][measure] * 1.25),
      String(sizes),
    );
  }));
