import { Expr } from "@nomata/core";

/** Each expression among some handles, with its path: "duty", "conversion.toluene", "extents[0]". */
export function handlesIn(handle: unknown, path = ""): [path: string, expression: Expr][] {
  if (handle instanceof Expr) return [[path, handle]];
  if (Array.isArray(handle)) return handle.flatMap((item, i) => handlesIn(item, `${path}[${i}]`));
  if (typeof handle !== "object" || handle === null) return [];
  return Object.entries(handle).flatMap(([key, item]) => handlesIn(item, path ? `${path}.${key}` : key));
}
