/** The built page in Chromium, used as a person would use it. */
import { createHash } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { Flowsheet, q } from "@nomata/core";
import { readFlowsheet } from "@nomata/files";
import { Column, Feed, Mixer, Splitter } from "@nomata/models";
import { solve } from "@nomata/solvers";
import { pengRobinson } from "@nomata/thermo";
import { benzene, methane, propane, toluene } from "@nomata/thermo/compounds";
import { fluidFor } from "@nomata/thermo/select";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test, vi } from "vitest";
import { chromiumPath, launchChromium, noChromium, serveFolder } from "../../../scripts/chromium.ts";
import { drum, drumText, dwsimHeater, trains } from "./plants.ts";
import { builtPage, User } from "./rig.ts";

let [folder, served, browser, context, page, user] = [];
/** Requests that leave the page's folder or fail, errors that nothing caught, and errors in the console. */
const faults = [];
/** The solver asks once whether it may compile equations, and one test has a save refused. */
const expected = /unsafe-eval|status of 412/;
const loaded = new Set();

beforeAll(async () => {
  if (!chromiumPath) return;
  folder = await builtPage();
  // Not at the root, where a wrong path would work by chance. The policy binds the workers too.
  const headers = { "content-security-policy": "default-src 'self'" };
  [served, browser] = await Promise.all([serveFolder(folder, { base: "/any/path/", headers }), launchChromium()]);
  context = await browser.newContext({
    viewport: { width: 1440, height: 900 },
    permissions: ["clipboard-read", "clipboard-write"],
  });
  context.setDefaultTimeout(90_000);
  context.on("request", (request) => loaded.add(request.url()));
  context.on("response", (response) => response.status() === 404 && faults.push(`Not found: ${response.url()}`));
  context.on("weberror", (error) => faults.push(String(error.error().stack)));
  context.on(
    "console",
    (message) => message.type() === "error" && !expected.test(message.text()) && faults.push(message.text()),
  );
  context.on("dialog", (dialog) => faults.push(`A dialog: ${dialog.message()}`) && dialog.dismiss());
  page = await context.newPage();
  user = new User(page);
  await page.goto(served.url);
}, 600_000);
beforeEach(({ skip }) => skip(!chromiumPath, noChromium));
afterEach(() => expect(faults.splice(0)).toEqual([]));
vi.setConfig({ testTimeout: 300_000 });
afterAll(async () => {
  await browser?.close();
  served?.close();
});

const press = async (...keys) => {
  for (const key of keys) await page.keyboard.press(key);
};
const enter = async (text) => {
  await page.keyboard.insertText(text);
  await press("Enter");
};
const shows = (text) => user.canvas.getByText(text, { exact: true }).first().waitFor();
const alert = () => page.getByRole("alert").innerText();
const resultOf = async (label) =>
  Number(
    await page
      .getByRole("region", { name: "Results", exact: true })
      .getByRole("row", { name: new RegExp(`^${label} -?\\d`) })
      .getByRole("cell")
      .first()
      .innerText(),
  );
const dutyOf = (document) => solve(readFlowsheet(document).build()).unit("drum").duty.in("kW");
const caption = (kilowatts) => `Q = ${Number(kilowatts.toPrecision(4))} kW`;

async function openDrum(changes = {}) {
  await user.open("drum.nomata.json", JSON.stringify({ ...drum, ...changes }));
  await shows(caption(dutyOf({ ...drum, ...changes })));
}

test("the README's plant is built with the mouse, after at most 1.5 MB", async () => {
  for (const text of ["CH4", "74-98-6"]) {
    await page.getByRole("combobox", { name: "Add a compound" }).fill(text);
    await page
      .getByRole("option", { name: new RegExp(text) })
      .first()
      .click();
  }
  await page.getByText(fluidFor({ methane, propane }).description.reason).waitFor();
  await page.getByRole("combobox", { name: "Method" }).selectOption("Peng-Robinson");
  await user.button("Add Feed").click();
  await user.fill({
    "Component flows: methane": "60",
    "Component flows: propane": "40 kmol/h",
    Temperature: "77 °F",
    Pressure: "30",
  });
  await user.button("Add Flash").dragTo(user.canvas, { targetPosition: { x: 420, y: 340 } });
  await user.until("2 degrees of freedom");
  await user.until("4 open ports");
  await user.fill({ Name: "drum", Temperature: "-20", Pressure: "26.98675 barg" });
  await user.drag(user.button("Outlet Feed1.out"), user.button("Inlet drum.in"));
  await user.until("2 open ports");
  await user.drag(user.button("Outlet drum.vapor"), [180, -30]);
  await user.until("1 open port");
  await user.button("Make open outlets products").click();
  await shows("Q = -208.5 kW");
  await user.until("0 degrees of freedom");
  expect(await resultOf("Duty")).toBeCloseTo(dutyOf(drum), 2);

  const files = [...loaded]
    .filter((url) => url.startsWith(served.url))
    .map((url) => url.slice(served.url.length) || "index.html");
  expect(files).toContain("worker.js");
  expect(files.reduce((sum, file) => sum + gzipSync(readFileSync(join(folder, file))).length, 0)).toBeLessThan(1.5e6);
  expect([...loaded].filter((url) => url.startsWith("http") && !url.startsWith(served.url))).toEqual([]);
  expect(dutyOf(await user.document())).toBeCloseTo(dutyOf(drum), 6);
});

test("a port that does not fit gives the compiler's sentence, and one that fits is lit", async () => {
  await user.open("open.json", JSON.stringify({ ...drum, products: [] }));
  await user.until("2 open ports");
  for (const kind of ["Compressor", "Pump"]) await user.button(`Add ${kind}`).click();
  await user.until("6 open ports");
  await user.drag(user.button("Outlet drum.liquid"), user.button("Inlet Compressor1.in"), async () => {
    await user.button("Inlet Pump1.in").and(page.locator('[data-fit="yes"]')).waitFor();
    expect(await user.button("Inlet Compressor1.in").getAttribute("data-fit")).toBe("no");
  });
  expect(await alert()).toBe(
    "Cannot connect drum.liquid to Compressor1.in: the outlet gives liquid and the inlet takes vapor.",
  );
  await user.drag(user.button("Outlet drum.liquid"), user.unit("Pump Pump1"));
  await user.until("4 open ports");
  expect((await user.document()).connections).toEqual([
    ["feed", "drum"],
    ["drum.liquid", "Pump1.in"],
  ]);
});

test("a recycle with a column is built with the keyboard alone", async () => {
  const focused = () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
  async function tabTo(name, key = "Tab") {
    for (let k = 0; (await focused()) !== name; k++) {
      if (k > 60) throw new Error(`The keyboard does not reach ${name}.`);
      await press(key);
    }
  }
  async function add(kind, name, values) {
    await press("Escape", "/");
    await enter(kind);
    await enter(name);
    for (const [label, text] of Object.entries(values)) {
      await tabTo(label);
      await enter(text);
    }
  }
  async function select(name) {
    await press("Escape");
    for (let k = 0; k < 8 && !(await page.locator(".selected").and(user.unit(name)).count()); k++) await press("n");
  }
  async function connect(unit, inlet, left) {
    await select(unit);
    await press("c");
    await page.locator('[data-fit="yes"]:focus').waitFor();
    await tabTo(`Inlet ${inlet}`, "ArrowRight");
    await press("Enter");
    await user.until(`${left} open ports`);
  }
  await user.button("File").focus();
  await press("Enter", "Enter");
  await page.getByRole("heading", { name: "Draw a plant" }).waitFor();
  await tabTo("Add a compound to fluid");
  for (const name of ["benzene", "toluene"]) {
    await enter(name);
    await user.button(`Remove ${name}`).waitFor();
  }
  await tabTo("Method");
  await press("p");
  await add("feed", "feed", {
    "Component flows: benzene": "40",
    "Component flows: toluene": "60",
    Temperature: "90",
    Pressure: "1.2",
  });
  await add("mixer", "M1", {});
  await add("radfrac", "C1", {
    Trays: "8",
    "Feed tray": "4",
    "Top pressure": "1.2",
    "Reflux ratio": "2",
    "Distillate flow": "35",
  });
  await add("split", "S1", { "Split fractions": "0.3, 0.7" });
  await user.until("10 open ports");
  await connect("Feed feed", "M1.in0", 8);
  await connect("Mixer M1", "C1.in", 6);
  await select("Column C1");
  await tabTo("Outlet C1.bottoms");
  await press("Enter");
  await page.locator('[data-fit="yes"]').first().waitFor();
  await tabTo("Inlet S1.in", "ArrowRight");
  await press("Enter");
  await user.until("4 open ports");
  await connect("Splitter S1", "M1.in1", 2);
  await press("Control+a", "p");
  await user.solved();
  await select("Column C1");

  const fluid = pengRobinson({ benzene, toluene });
  const [flows, P] = [{ benzene: q(40, "kmol/h"), toluene: q(60, "kmol/h") }, q(1.2, "bar")];
  const plant = Flowsheet.steady()
    .add("feed", new Feed(fluid, { flows, T: q(90, "degC"), P }))
    .add("M1", new Mixer(fluid, { inlets: 2 }))
    .add("C1", new Column(fluid, { trays: 8, feedTray: 4, P, refluxRatio: 2, distillateFlow: q(35, "kmol/h") }))
    .add("S1", new Splitter(fluid, { fractions: [0.3, 0.7] }))
    .connect("feed", "M1.in0")
    .connect("M1", "C1")
    .connect("C1.bottoms", "S1")
    .connect("S1.out0", "M1.in1")
    .product("C1.distillate", "S1.out1")
    .build();
  expect(await resultOf("Reboiler duty")).toBe(Number(solve(plant).unit("C1").reboilerDuty.in("kW").toPrecision(5)));
  await page.getByRole("region", { name: "Profile" }).getByText("Temperature (°C)").waitFor();
  const before = (await user.document()).layout;
  await user.unit("Column C1").focus();
  await press("l");
  await expect.poll(async () => (await user.document()).layout, { timeout: 60_000 }).not.toEqual(before);
});

test("a mistake marks its unit and takes the numbers away; undo and a reload lose nothing", async () => {
  await openDrum();
  await user.unit("Flash drum").click();
  await user.fill({ Temperature: "5 bar" });
  await user
    .unit("Flash drum")
    .getByRole("img", { name: "error: Temperature needs a unit of temperature, but 5 bar has one of pressure." })
    .waitFor();
  await user.until(/^No results/);
  expect(await user.canvas.innerText()).not.toMatch(/kW|°C/);
  await press("Control+z");
  await shows("Q = -208.5 kW");
  await user.fill({ Temperature: "-30" });
  await user.drag(user.unit("Flash drum"), [0, 90]);
  const edited = await user.document();
  await page.reload();
  await shows(caption(dutyOf(edited)));
  expect(await user.document()).toEqual(edited);
  await press("Control+z", "Control+z");
  await shows("Q = -208.5 kW");
  expect(await user.document()).toEqual(drum);
  await press("Control+Shift+z", "Control+y");
  expect(await user.document()).toEqual(edited);
});

test("a free option meets a stream's specification, a study is plotted, and each export is whole", async () => {
  await openDrum();
  await user.unit("Flash drum").click();
  await user.fill({ Temperature: "free" });
  await user.until("1 degree of freedom");
  await user.unit("Product drum.liquid").click();
  await user.fill({ "Stream name": "LPG" });
  await page.getByRole("combobox", { name: "Value to specify" }).selectOption("Molar flow");
  await user.button("Specify").click();
  await enter("25");
  await shows("25 kmol/h");
  expect((await user.document()).specifications).toEqual({ LPG: { molarFlow: "25 kmol/h" } });

  await user.tab("Case study");
  await page.getByRole("combobox", { name: "Input", exact: true }).selectOption("drum.P");
  await user.fill({ "Input: from": "26", "Input: to": "28", "Input: points": "3" });
  await page.getByRole("combobox", { name: "Result 1" }).selectOption("drum.duty");
  await user.button("Run the study").click();
  const last = await page.getByRole("table", { name: "Cases" }).getByRole("row").nth(3).innerText();
  expect(last.split("\t").map(Number)).toEqual([28, Number(dutyOf(await user.document()).toPrecision(5))]);
  await page.getByRole("img", { name: "3 cases" }).waitFor();
  const downloaded = async (name) => {
    const [file] = await Promise.all([page.waitForEvent("download"), user.button(name).click()]);
    return readFileSync(await file.path(), "utf8");
  };
  expect(await downloaded("Table (CSV)")).toContain("drum: pressure (bar),drum: duty (kW)");
  expect(await downloaded("Plot (SVG)")).toMatch(/^<svg.*drum: duty/s);
  await user.unit("Flash drum").click();
  await user.fill({ Name: "V-1" });
  const input = page.getByRole("combobox", { name: "Input", exact: true });
  expect(await input.inputValue()).toBe("V-1.P");
  await user.button("Undo").click();
  expect(await input.inputValue()).toBe("drum.P");
  await user.canvas.getByRole("img", { name: "Temperature is free" }).waitFor();
  await shows("spec");
  await user.tab("Plant");
  expect(await page.getByRole("region", { name: "Design specifications" }).innerText()).toMatch(
    /LPG\s+Molar flow = 25 kmol\/h.*drum\s+Temperature is free/s,
  );
  await user.solved();
  await user.button("Close the panel").click();

  expect(String(await user.export("TypeScript"))).toBe(readFlowsheet(await user.document()).toTypeScript());
  expect(String(await user.export("Diagram (SVG)"))).toMatch(/^<svg.*LPG/s);
  expect(String(await user.export("Report (HTML)"))).toMatch(/<html.*LPG/s);
  expect(String(await user.export("Workbook (Excel)"))).toMatch(/^PK.*xl\/workbook\.xml/s);
});

test("heat is connected by a drag, and a module and a run are kept whole", async () => {
  const warmer = {
    units: { H: { kind: "Heater", fluid: "gas", T: "300 K" } },
    inlets: { in: "H" },
    outlets: { out: "H" },
  };
  const document = {
    ...drum,
    mode: "dynamic",
    modules: { Warmer: warmer },
    units: { ...drum.units, W: { module: "Warmer" }, H1: { kind: "Heater", fluid: "gas", duty: "free" } },
    connections: [...drum.connections, ["drum.vapor", "W"], ["drum.liquid", "H1"]],
    products: ["W", "H1"],
    run: {
      until: "1 min",
      inputs: [{ kind: "step", parameter: "feed.T", at: "30 s", to: "310 K" }],
      watch: { Cooling: "drum.duty" },
    },
  };
  await user.open("kept.json", JSON.stringify(document));
  await user.until("1 degree of freedom");
  expect(await page.getByRole("region", { name: "Kept, but not edited here" }).innerText()).toMatch(
    /dynamic run.*modules/s,
  );
  await user.unit("Flash drum").click();
  await user.drag(user.button("Heat terminal drum.heat"), user.unit("Heater H1"));
  await user.until("0 degrees of freedom");
  expect(await user.document()).toMatchObject({ ...document, heat: [["drum.heat", "H1.heat"]] });
  await press("Control+z");
  await user.unit("Heater H1").click();
  await user.fill({ Duty: "5" });
  await user.tab("Run");
  await user.button("Simulate").click();
  await page.getByRole("tabpanel", { name: "Run" }).getByText("Cooling").first().waitFor();
  await user.button("Close the panel").click();
});

test("a DWSIM file that is dropped on the page is solved, with its notes and the comparison", async () => {
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "heater.dwxml"));
    return transfer;
  }, dwsimHeater);
  await user.canvas.dispatchEvent("drop", { dataTransfer });
  const row = page.getByRole("region", { name: "Comparison with DWSIM" }).getByRole("row", { name: "Hot gas" });
  expect((await row.innerText()).split("\t").slice(0, 4)).toEqual(["Hot gas", "matches", "126.85", "126.85"]);
  expect(await page.getByRole("region", { name: "Notes" }).innerText()).toContain("HT.1");
  await user.button("Close the panel").click();
  await user.open("broken.dwxmz", "PK\x03\x04 cut short");
  expect(await alert()).toMatch(/^Cannot open broken\.dwxmz: /);
  await shows("Hot gas");
});

test("hostile names stay text, in the page and through a shared link, and units are copied with them", async () => {
  const [markup, quoted] = ["<img src=x onerror=alert(1)>", `"]'><svg onload=alert(2)>`];
  const hostile = JSON.parse(
    JSON.stringify({ ...drum, title: markup, names: { [quoted]: "drum.vapor" } })
      .replaceAll(/"feed/g, '"__proto__')
      .replaceAll('"C3"', JSON.stringify(markup)),
  );
  await user.open("hostile.json", JSON.stringify(hostile));
  await user.unit("Feed __proto__").waitFor();
  await user.unit("Flash drum").click();
  await user.fill({ Name: markup });
  await user.tab("Streams");
  await page.getByRole("columnheader", { name: quoted }).waitFor();
  await user.button("Close the panel").click();
  const shared = await user.document();
  await user.button("Share").click();
  const link = await user.field("Link").inputValue();
  await press("Escape");
  await openDrum({ units: { ...drum.units, drum: { ...drum.units.drum, T: "0 degC" } } });

  await page.goto(link);
  await user.unit(`Flash ${markup}`).waitFor();
  await shows("Q = -208.5 kW");
  expect(await user.document()).toEqual(shared);
  await user.unit("Feed __proto__").click();
  await press("Control+a", "Control+c", "Control+v");
  await user.unit(`Flash ${markup}1`).getByText("Q = -208.5 kW").waitFor();
  expect(await page.locator("img[src=x], [onload], [onerror]").count()).toBe(0);
  await page.goto(link.slice(0, -40));
  expect(await alert()).toMatch(/^The link is damaged/);
});

test("with 100 units, a drag redraws only what moves, and a solve can be stopped", async () => {
  await user.open("large.json", JSON.stringify(trains(10, 10)));
  await user.unit("Heater U9_9").getByText("Q =").waitFor();
  await user.unit("Heater U5_5").click();
  await user.unit("Heater U5_5").hover();
  const [x, y] = await user.middleOf(user.unit("Heater U5_5"));
  await page.mouse.down();
  await page.mouse.move(x, y + 4, { steps: 2 });
  await page.evaluate(() => {
    window.touched = new Set();
    const note = (records) => records.map(({ target }) => window.touched.add(target.closest?.("[data-id]")?.ariaLabel));
    new MutationObserver(note).observe(document.querySelector("main"), {
      subtree: true,
      attributes: true,
      childList: true,
    });
  });
  await page.mouse.move(x + 5, y + 20, { steps: 10 });
  const touched = await page.evaluate(() => [...window.touched].filter(Boolean).sort());
  await page.mouse.up();
  expect(touched).toEqual(["Heater U5_5", "Stream from U5_4.out to U5_5.in", "Stream from U5_5.out to U5_6.in"]);

  // The page answers while the solve is under way: the numbers are marked at once, and Stop can be pressed.
  await user.field("Temperature").fill("350 K");
  const marked = await user.field("Temperature").evaluate(async (field) => {
    field.blur();
    await Promise.resolve();
    const struck = getComputedStyle(document.querySelector("text.result")).textDecorationLine;
    [...document.querySelectorAll("footer button")].find((button) => button.textContent === "Stop").click();
    return struck;
  });
  expect(marked).toBe("line-through");
  await user.until("Stopped");
  expect(await user.canvas.innerText()).not.toContain("kW");
  await user.button("Solve").click();
  await shows("76.85 °C");
});

test("a served file is saved with its comments, and never over a change made elsewhere", async () => {
  let file = drumText.replace('"units": {', '"units": {\n    // From the datasheet');
  const [original, writes] = [file, []];
  const tag = () => `"${createHash("sha1").update(file).digest("hex")}"`;
  const types = { js: "text/javascript", css: "text/css", svg: "image/svg+xml" };
  const server = createServer(async (request, response) => {
    const path = request.url.slice(1);
    if (path === "") {
      const html = readFileSync(join(folder, "index.html"), "utf8").replace(
        "<head>",
        '<head><meta name="nomata-file" content="drum.nomata.json">',
      );
      return response.writeHead(200, { "content-type": "text/html" }).end(html);
    }
    if (path !== "document")
      return response
        .writeHead(200, { "content-type": types[path.split(".").at(-1)] })
        .end(readFileSync(join(folder, path)));
    if (request.method === "GET") return response.writeHead(200, { etag: tag() }).end(file);
    writes.push(request.headers["if-match"] === tag());
    if (!writes.at(-1)) return response.writeHead(412).end("Changed");
    file = Buffer.concat(await request.toArray()).toString();
    response.writeHead(204, { etag: tag() }).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    await shows("Q = -208.5 kW");
    await user.unit("Flash drum").click();
    expect(writes).toEqual([]);
    await user.field("Temperature").fill("-25");
    await press("Control+s");
    await page.getByText("Saved drum.nomata.json.").waitFor();
    expect(file).toBe(original.replace("-20 degC", "-25 degC"));

    const theirs = file.replace("28 bar", "20 bar");
    file = theirs;
    await user.fill({ Temperature: "-10" });
    await page.reload();
    await user.button("Download a copy").waitFor();
    await press("Escape");
    await shows("-10 °C");
    await user.button("Save").click();
    await user.button("Reload the file").click();
    await shows("20 bar");
    expect([file, writes]).toEqual([theirs, [true, false]]);
  } finally {
    server.close().closeAllConnections();
  }
});
