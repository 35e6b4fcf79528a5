/** Every example's report, as Chromium draws it. */
import { balanceTable } from "@nomata/report";
import { htmlReport } from "@nomata/report/html";
import { solve } from "@nomata/solvers";
import { afterAll, expect, it } from "vitest";
import { chromiumPath, launchChromium, noChromium } from "../../../scripts/chromium.ts";
import { exampleNames, loadExample, loadTransient, transientNames } from "../src/catalog.ts";

const browser = chromiumPath ? await launchChromium() : undefined;
afterAll(() => browser?.close());

/** Runs in the page. It names each text that is cut off, or that meets another text, a pipe or a signal. */
function blemishes() {
  const found = [];
  const meet = (a, b) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 2 && b.top < a.bottom - 2;
  for (const svg of document.querySelectorAll("svg")) {
    const frame = svg.getBoundingClientRect();
    const texts = [...svg.querySelectorAll("text")].map((node) => ({ node, box: node.getBoundingClientRect() }));
    const lines = [...svg.querySelectorAll(".pipe, .signal")].flatMap((path) => {
      const corners = [...path.getAttribute("d").matchAll(/([-\d.]+),([-\d.]+)/g)].map(([, x, y]) =>
        new DOMPoint(+x, +y).matrixTransform(path.getScreenCTM()),
      );
      return corners.slice(1).map((to, k) => {
        const from = corners[k];
        if (Math.min(Math.abs(to.x - from.x), Math.abs(to.y - from.y)) > 0.1) found.push("a slanted line");
        return new DOMRect(from.x, from.y, to.x - from.x, to.y - from.y);
      });
    });
    for (const [k, { node, box }] of texts.entries()) {
      const name = node.textContent;
      const { left, right, top, bottom } = box;
      if (left < frame.left || right > frame.right || top < frame.top || bottom > frame.bottom)
        found.push(`${name} is cut off`);
      for (const other of texts.slice(0, k))
        if (meet(box, other.box)) found.push(`${name} meets ${other.node.textContent}`);
      // A stream's number and an instrument's tag stand on a shape that covers their lines.
      const isCovered = node.matches('.stream [font-weight="bold"], .instrument text');
      if (!isCovered && lines.some((line) => meet(box, line))) found.push(`${name} meets a line`);
    }
  }
  for (const table of document.querySelectorAll(".table"))
    if (table.scrollWidth > table.clientWidth) found.push("a table is wider than the page");
  return found;
}

async function outcomeOf(name) {
  if (exampleNames.includes(name)) return { outcome: solve((await loadExample(name)).plant) };
  const { run, watch } = await loadTransient(name);
  return { outcome: run(), watch };
}

it.for([...exampleNames, ...transientNames])("%s closes, and its report is legible", async (name, { skip }) => {
  const { outcome, watch } = await outcomeOf(name);
  const [, , plant] = balanceTable(outcome).toCsv().split("\r\n");
  // Ten times the tolerance to which a run is integrated.
  for (const gap of plant.split(",").slice(-2)) expect(Number.parseFloat(gap)).toBeLessThan(1e-5);
  const html = await htmlReport(outcome, { watch });
  expect(html).not.toMatch(/NaN|undefined|<script|<link|href=|src=|url\(/);

  skip(!browser, noChromium);
  const page = await browser.newPage({ viewport: { width: 1360, height: 900 } });
  await page.setContent(html);
  expect(await page.evaluate(blemishes)).toEqual([]);
  await page.close();
});
