/** What a run leaves beside the code. A program's text is only ever set as text, an image or a frame with no scripts. */
import type { Ending, Failure, Level } from "../messages.ts";

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const printedLine = (level: Level, text: string): HTMLElement => element("pre", { className: level }, text);

export const picture = (svg: string, alt: string): HTMLElement =>
  element("img", { alt, className: "paper", src: `data:image/svg+xml,${encodeURIComponent(svg)}` });

export function failureNote({ name, message, line }: Failure, goTo: (line: number) => void): HTMLElement {
  const link = line ? [element("button", { type: "button", onclick: () => goTo(line) }, `line ${line}`)] : [];
  return element("div", { className: "failure" }, element("strong", {}, name), ...link, element("p", {}, message));
}

/** The report is laid out for a whole window, and has half of one here. */
const narrower =
  "<style>body{padding:14px 18px}h1{font-size:17px}h2{margin-top:20px}.diagram svg{min-width:calc(var(--width)*0.5)}</style>";

export function resultOf({ report, diagram }: Ending): HTMLElement[] {
  if (!report) return diagram ? [picture(diagram, "The flow diagram")] : [];
  const srcdoc = report.replace("</head>", `${narrower}</head>`);
  const frame = element("iframe", { title: "Report", className: "paper", srcdoc });
  frame.setAttribute("sandbox", "");
  return [frame];
}

export function saveReport(report: string): void {
  const href = URL.createObjectURL(new Blob([report], { type: "text/html" }));
  element("a", { href, download: "report.html" }).click();
  URL.revokeObjectURL(href);
}
