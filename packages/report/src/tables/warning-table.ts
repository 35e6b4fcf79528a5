import type { Warning } from "@nomata/core";
import { refuse } from "../arguments.ts";
import { Table } from "./table.ts";

/** The warnings of a result, a run or a fit. */
export function warningTable(outcome: { readonly warnings: readonly Warning[] }): Table {
  const isWarning = (warning: Warning): boolean => typeof warning?.message === "string";
  if (!Array.isArray(outcome?.warnings) || !outcome.warnings.every(isWarning)) {
    refuse("warningTable", "a result, a run or a fit", outcome);
  }
  const rows = outcome.warnings.map(({ at, message }) => [at, message]);
  return new Table({ columns: [{ title: "At" }, { title: "Warning" }], keys: 1, rows });
}
