// Uses the planning page as a planner would. It needs sites.xlsx in the current folder, and ROSS to name the sample.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { test } from "node:test";
import { carry, marker, middle, settled, withServer } from "./browser.mjs";

const { ROSS } = process.env;
const MARKUP = "<img src=x onerror=y>";

const use = async (args, check) => assert.deepEqual(await withServer("fuelcache", args, check), []);
const click = (page, name) => page.getByRole("button", { name, exact: true }).click();

async function downloaded(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), click(page, name)]);
  await file.saveAs(file.suggestedFilename());
  return file.suggestedFilename();
}

async function keep(page, name) {
  await page.getByLabel("Keep this plan as").fill(name);
  await click(page, "Keep");
  await page.getByRole("heading", { name }).waitFor();
  await page.evaluate(() => scrollTo(0, 0));
}

test("advice on a dropped list speaks of the form, and works", () =>
  use([], async (page) => {
    const buffer = Buffer.from("name,lat,lon,fuel\nBase,-77.9,167,\nDepot,-79,170,12\n");
    await page.locator("input[type=file]").setInputFiles({ name: "sites.csv", mimeType: "text/csv", buffer });
    const advice = page.getByText('set "fuel" as Drums on hand under Columns');
    await advice.waitFor();
    await page.getByText("Columns", { exact: true }).click();
    await page.getByLabel("Drums on hand").selectOption("fuel");
    await advice.waitFor({ state: "detached" });
  }));

test("from a dropped workbook to a saved season that the command line plans alike", () =>
  use([], async (page) => {
    await page.locator("#samples button").first().waitFor();
    const dataTransfer = await page.evaluateHandle((bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], "sites.xlsx"));
      return transfer;
    }, [...readFileSync("sites.xlsx")]);
    await page.dispatchEvent("#drop", "drop", { dataTransfer });
    await page.getByLabel("Home", { exact: true }).selectOption("Williams Field");
    await page.getByLabel("Tanks").fill("3176");
    await click(page, "Plan");
    await page.locator("div:has(> #begin-fuel_capacity)", { hasText: "has no unit" }).waitFor();
    await page.getByLabel("Tanks").fill("3176 lb");
    await click(page, "Plan");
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
    assert.equal(await page.locator("#kept article").count(), 2);

    await marker(page, MARKUP).press("Enter");
    assert.equal(await page.locator("#picked h2").evaluate((it) => it.firstChild.textContent), MARKUP);
    assert.equal(await page.locator("img").count(), 0);
    await page.getByLabel("Visits", { exact: true }).fill("many");
    await page.keyboard.press("Enter");
    await page.locator("#picked .fault", { hasText: "many" }).waitFor();
    assert.equal(await settled(page), moved);

    assert.equal(readFileSync(await downloaded(page, "Download KMZ")).subarray(0, 2).toString(), "PK");
    execFileSync("python3", ["-m", "zipfile", "-e", await downloaded(page, "Save"), "saved"]);
    const plan = JSON.parse(execFileSync("fuelcache", ["plan", "saved/scenario.toml", "--json"]));
    assert.ok((await page.locator("#notice").innerText()).includes(plan.fingerprint));
  }));

test("a suggested site can be taken, and a switch turned by keyboard", () =>
  use([ROSS], async (page) => {
    const first = await settled(page);
    await click(page, "Suggest a site");
    await page.locator("#map path.savings").first().waitFor();
    await click(page, "Put a cache there");
    await marker(page, "New cache 1").waitFor();
    assert.notEqual(await settled(page), first);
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
      new Promise((resolve, reject) => request(url, { headers, method, agent: false }, (it) => resolve(it.resume().statusCode)).on("error", reject).end());
    const own = `${origin}/${searchParams.get("key")}`;
    assert.deepEqual(await Promise.all([address, `${own}/main.js`].map((url) => status(url))), [200, 200]);
    assert.deepEqual(await Promise.all([origin, `${origin}/state`, `${origin}/0/state`].map((url) => status(url))), [403, 403, 403]);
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
    assert.ok([1, 2].every((measure) => sizes[1][measure] < sizes[0][measure] * 1.25), String(sizes));
  }));
