/** What diagrams and plots share. They are styled by attributes alone, which word processors keep. */
import { type Attributes, type Content, element, type Markup } from "./markup.ts";
import { columnsOf } from "./width.ts";

export const ink = "#1f2933";
export const faintInk = "#5f6b7a";
export const fontFamily = "Helvetica, Arial, 'Liberation Sans', sans-serif";

export function text(x: number, y: number, content: string, attributes: Attributes = {}): Markup {
  return element("text", { x, y, ...attributes }, content);
}

/** About how wide a text is drawn, erring on the wide side: there is no page to measure it on. */
export function textWidth(content: string, fontSize: number): number {
  const count = (letters: RegExp): number => content.match(letters)?.length ?? 0;
  const ems = 0.57 * columnsOf(content) + 0.14 * count(/[A-Z]/g) + 0.3 * count(/[MWmw@%]/g) - 0.27 * count(/[ .,/il]/g);
  return Math.ceil(ems * fontSize);
}

/** A whole picture, on white so that it reads on any page. */
export function picture(title: string, width: number, height: number, ...content: readonly Content[]): string {
  const size = { width: Math.ceil(width), height: Math.ceil(height) };
  const frame = { xmlns: "http://www.w3.org/2000/svg", ...size, viewBox: `0 0 ${size.width} ${size.height}` };
  const style = { "font-family": fontFamily, "font-size": 11, fill: ink };
  const paper = element("rect", { ...size, fill: "#fff" });
  return element("svg", { ...frame, role: "img", "aria-label": title, ...style }, paper, content).source;
}
