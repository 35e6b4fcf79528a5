import { strFromU8, unzipSync } from "fflate";
import { all, parseSvg as parseXml } from "./reading.ts";

/** Each sheet's rows, by its name. */
export function readWorkbook(bytes) {
  const parts = unzipSync(bytes);
  const rootOf = (path) => parseXml(strFromU8(parts[`xl/${path}.xml`]));
  const rowOf = (row) => {
    const cells = [];
    for (const cell of all(row, "c"))
      cells[cell.getAttribute("r").charCodeAt(0) - 65] = cell.hasAttribute("t")
        ? cell.textContent
        : Number(cell.textContent);
    return [...cells];
  };
  return Object.fromEntries(
    all(rootOf("workbook"), "sheet").map((tab, k) => [
      tab.getAttribute("name"),
      all(rootOf(`worksheets/sheet${k + 1}`), "row").map(rowOf),
    ]),
  );
}
