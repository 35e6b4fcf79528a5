/** Reads back what the package writes, with parsers that are not its own. */
import { DOMParser } from "linkedom";

export const parseSvg = (svg) => new DOMParser().parseFromString(svg, "image/svg+xml");
export const parseHtml = (html) => new DOMParser().parseFromString(html, "text/html");
export const all = (root, selector) => [...root.querySelectorAll(selector)];
export const textsOf = (svg) => all(parseSvg(svg), "text").map((text) => text.textContent);

/** Each stretch of a path of straight lines, as its points. */
export const linesOf = (path) =>
  path
    .getAttribute("d")
    .split("M")
    .slice(1)
    .map((line) =>
      line
        .replace("Z", "")
        .split("L")
        .map((point) => point.split(",").map(Number)),
    );

export const placeOf = (node) =>
  /translate\(([-\d.e]+)[ ,]([-\d.e]+)/.exec(node.getAttribute("transform")).slice(1).map(Number);

/** A diagram's symbols and pipes, by name. */
export function readDiagram(svg) {
  const document = parseSvg(svg);
  const byTitle = (selector, read) =>
    Object.fromEntries(
      all(document, selector).map((node) => [node.querySelector("title").textContent.split(": ")[0], read(node)]),
    );
  return {
    units: byTitle(".unit", (node) => ({ at: placeOf(node), isMirrored: node.innerHTML.includes("scale(-1 1)") })),
    pipes: byTitle(".stream", (node) => linesOf(node.querySelector(".pipe"))[0]),
    labels: byTitle(".stream", (node) => all(node, "text").map((text) => text.textContent)),
    instruments: all(document, ".instrument text").map((text) => text.textContent),
    signals: all(document, ".signal").map((path) => linesOf(path)[0]),
  };
}

/** Each panel's curves and dots in the units of its axes, found from the places of its ticks as a reader would. */
export function readPanels(svg) {
  return all(parseSvg(svg), '[aria-label="frame"]').map(({ parentNode: panel }) => {
    const [x, y] = ["x", "y"].map((axis, k) => {
      const ticks = all(panel, `[aria-label="${axis}-axis tick label"] text`).map((tick) => [
        placeOf(tick)[k],
        Number(tick.textContent),
      ]);
      const [[a, first], [b, last]] = [ticks[0], ticks.at(-1)];
      return (pixel) => first + ((pixel - a) * (last - first)) / (b - a);
    });
    const [xLabel, yLabel] = ["x", "y"].map(
      (axis) => panel.querySelector(`[aria-label="${axis}-axis label"]`).textContent,
    );
    return {
      x: xLabel,
      y: yLabel,
      curves: all(panel, '[aria-label="line"] path').map((path) =>
        linesOf(path).map((line) => line.map(([i, j]) => [x(i), y(j)])),
      ),
      dots: all(panel, '[aria-label="dot"] circle').map((dot) => [
        x(+dot.getAttribute("cx")),
        y(+dot.getAttribute("cy")),
      ]),
    };
  });
}
