/** The reactions that each reactor takes from its reaction set. */
import type { Block } from "../file/simulation.ts";
import type { Element } from "../file/xml.ts";

export interface Reaction {
  readonly name: string;
  readonly type: string;
  readonly data: Element;
  readonly rank: number;
  readonly phase: "vapor" | "liquid" | "both";
  /** The compounds that it lists, in their order. */
  readonly terms: readonly { readonly name: string; readonly nu: number; readonly data: Element }[];
  readonly base: string;
}

const kinetic = ["Kinetic", "Heterogeneous_Catalytic"];
const typesTaken = new Map(
  Object.entries({
    Reactor_Conversion: ["Conversion"],
    Reactor_Equilibrium: ["Equilibrium"],
    Reactor_PFR: kinetic,
    Reactor_CSTR: kinetic,
  }),
);

export function reactionsOf({ type, data }: Block, root: Element): Reaction[] {
  const taken = type === "Reactor_Gibbs" && usesExtents(data) ? ["Equilibrium"] : typesTaken.get(type);
  if (!taken) return [];
  const set = root
    .all("ReactionSets/ReactionSet")
    .find((each) => each.text("ID") === (data.text("ReactionSetID") || "DefaultSet"));
  const byId = new Map(root.all("Reactions/Reaction").map((reaction) => [reaction.text("ID"), reaction]));
  return (set?.all("Reactions/Reaction") ?? []).flatMap((entry) => {
    const reaction = byId.get(entry.text("@ReactionID", "@Key"));
    const isTaken = reaction && entry.flag("@IsActive") !== false && taken.includes(reaction.text("ReactionType"));
    return isTaken ? [reactionIn(reaction, entry.number("@Rank") ?? 0)] : [];
  });
}

/** Older Gibbs reactors may be held to the reactions of their set. */
export const usesExtents = (reactor: Element): boolean => reactor.text("SolvMethod") === "ReactionExtents";

function reactionIn(data: Element, rank: number): Reaction {
  const terms = data
    .all("Compounds/Compound")
    .map((term) => ({ name: term.text("@Name"), nu: term.number("@StoichCoeff") ?? 0, data: term }));
  const phase = data.text("ReactionPhase");
  return {
    name: data.text("Name", "Equation", "ID"),
    type: data.text("ReactionType"),
    data,
    rank,
    phase: phase.startsWith("Vapor") ? "vapor" : phase.startsWith("Liquid") ? "liquid" : "both",
    terms,
    base: terms.find((term) => term.data.flag("@IsBaseReactant"))?.name ?? data.text("BaseReactant"),
  };
}

/** The compounds that a block's reactions name. */
export function reactingIn(block: Block, root: Element): string[] {
  if (block.type === "Reactor_Gibbs" && !usesExtents(block.data))
    return [...block.data.all("Compounds/Compound"), ...block.data.all("ComponentIDs/*")].map(
      (each) => each.text("@ID") || each.content.trim(),
    );
  const isNamed = ({ nu, data }: Reaction["terms"][number]): boolean =>
    Boolean(nu || data.number("@DirectOrder") || data.number("@ReverseOrder"));
  return reactionsOf(block, root).flatMap(({ terms }) => terms.filter(isNamed).map(({ name }) => name));
}
