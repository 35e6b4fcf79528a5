/** The drum and the sump. Each sends a product out and a flow back, and has a level that something must hold. */
import type { Expr } from "@nomata/core";
import type { Cascade } from "../cascade.ts";
import type { SpecificationName } from "../column-rules.ts";
import type { Specification } from "../settings.ts";

export interface End {
  readonly name: "drum" | "sump";
  readonly stage: number;
  /** The distillate and the reflux, or the bottoms and the boil-up. */
  readonly product: Expr<"molar flow">;
  readonly returned: Expr<"molar flow">;
  /** Those of its specifications that are given. `ratio` and `flow` are of what is returned. */
  readonly productFlow?: Specification;
  readonly ratio?: Specification;
  readonly flow?: Specification;
  readonly duty?: Specification;
  /** The level that is held, or at which it starts. */
  readonly level: number;
  /** Which of its own flows holds that level. If neither is free to, the other end's return does, or nothing. */
  readonly overflow: "product" | "returned" | undefined;
}

export function endsOf({ column: { layout, given }, settings, stages, top, bottom }: Cascade): End[] {
  const find = (name: SpecificationName): Specification | undefined =>
    settings.specifications.find((each) => each.name === name);
  const drum = {
    ...({ name: "drum", stage: 0, product: top.V, returned: top.L, level: given.drumLevel ?? 0.5 } as const),
    productFlow: find("distillateFlow"),
    ratio: find("refluxRatio"),
    flow: find("refluxFlow"),
    duty: find("condenserDuty"),
  };
  const sump = {
    ...({ name: "sump", stage: stages.length - 1, product: bottom.L, returned: bottom.V } as const),
    level: given.sumpLevel ?? 0.5,
    productFlow: find("bottomsFlow"),
    ratio: find("boilupRatio"),
    flow: find("boilupFlow"),
    duty: find("reboilerDuty"),
  };
  return [...(layout.hasCondenser ? [drum] : []), ...(layout.hasReboiler ? [sump] : [])].map((end) => {
    const count = [end.productFlow, end.ratio, end.flow, end.duty].filter(Boolean).length;
    return { ...end, overflow: count > 1 ? undefined : end.productFlow ? "returned" : "product" };
  });
}
