import type { End, Item, Pipe, Sheet } from "./sheet.ts";

const isExchanger = ({ unit }: Item): boolean => unit?.definition.construction?.isCocurrent !== undefined;

/**
 * The pipes that lead back to where the flow has already been, following it from the feeds. Those that are `known` are
 * passed over. With `keepsSides`, an exchanger's two sides are two places.
 */
function backPipes({ items }: Sheet, known: ReadonlySet<Pipe>, keepsSides: boolean): Pipe[] {
  const found: Pipe[] = [];
  const states = new Map<Item | End, "open" | "done">();
  const stack: { place: Item | End; onward: End[] }[] = [];
  /** Whether the place was open already. */
  const enter = (item: Item, inlet: End | undefined): boolean => {
    const through = inlet && isExchanger(item) ? item.outlets[item.inlets.indexOf(inlet)] : undefined;
    const place = (keepsSides && through) || item;
    if (states.has(place)) return states.get(place) === "open";
    const others = place === item ? item.outlets.filter((outlet) => outlet !== through) : [];
    states.set(place, "open");
    stack.push({ place, onward: through ? [through, ...others] : others });
    return false;
  };
  for (const root of [...items.filter(({ inlets }) => inlets.length === 0), ...items]) {
    enter(root, root.inlets[0]);
    while (stack.length > 0) {
      const { place, onward } = stack[stack.length - 1];
      const pipe = onward.shift()?.pipe;
      if (!pipe) {
        states.set(place, "done");
        stack.pop();
      } else if (!known.has(pipe) && enter(pipe.to.item, pipe.to)) found.push(pipe);
    }
  }
  return found;
}

/**
 * Marks the recycles, which run from right to left with the compressors, pumps and valves that lie on them. A loop with
 * no branch goes out with half of its units, and comes back with the rest.
 */
export function markReturnLines(sheet: Sheet): void {
  const ofMatter = backPipes(sheet, new Set(), true);
  const ofHeat = backPipes(sheet, new Set(ofMatter), false);
  for (const pipe of [...ofMatter, ...ofHeat]) {
    const line: Item[] = [];
    let { item } = pipe.from;
    while (
      item !== pipe.to.item &&
      !item.isMirrored &&
      !line.includes(item) &&
      item.inlets.length === 1 &&
      item.outlets.length === 1
    ) {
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
