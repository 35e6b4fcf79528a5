import type { Item, Pipe, Sheet } from "./sheet.ts";

/** The pipes that lead back to where the flow has already been, following it from the feeds. */
function backPipes({ items }: Sheet): Pipe[] {
  const found: Pipe[] = [];
  const states = new Map<Item, "open" | "done">();
  for (const root of [...items.filter(({ inlets }) => inlets.length === 0), ...items]) {
    if (states.has(root)) continue;
    states.set(root, "open");
    const stack = [{ item: root, next: 0 }];
    while (stack.length > 0) {
      const top = stack[stack.length - 1];
      const pipe = top.item.outlets[top.next++]?.pipe;
      if (!pipe) {
        states.set(top.item, "done");
        stack.pop();
      } else if (states.get(pipe.to.item) === "open") found.push(pipe);
      else if (!states.has(pipe.to.item)) {
        states.set(pipe.to.item, "open");
        stack.push({ item: pipe.to.item, next: 0 });
      }
    }
  }
  return found;
}

/**
 * Marks the recycles, which run from right to left with the compressors, pumps and valves that lie on them. A loop with
 * no branch goes out with half of its units, and comes back with the rest.
 */
export function markReturnLines(sheet: Sheet): void {
  for (const pipe of backPipes(sheet)) {
    const line: Item[] = [];
    let { item } = pipe.from;
    while (item !== pipe.to.item && item.inlets.length === 1 && item.outlets.length === 1) {
      line.push(item);
      item = item.inlets[0].pipe.from.item;
    }
    pipe.isReturn = true;
    for (const returning of item === pipe.to.item ? line.slice(0, Math.floor(line.length / 2)) : line) {
      returning.isMirrored = true;
      returning.inlets[0].pipe.isReturn = true;
    }
  }
}
