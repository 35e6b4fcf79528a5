import { liquidsOutput, type Species } from "@nomata/core/internal";
import { PhaseValues } from "./phase-model.ts";
import type { Stability } from "./stability.ts";
import { type FlashPhase, nearlyCritical, type State } from "./state.ts";

/** A symmetric (Margules) mixture splits where ln γ at infinite dilution passes this. */
const immiscibleLogGamma = 2;

export function molarMassOf(x: ArrayLike<number>, species: readonly Species[]): number {
  return species.reduce((total, { molarMass }, i) => total + x[i] * molarMass, 0);
}

const isWater = ({ elements = {} }: Species): boolean =>
  elements.H === 2 && elements.O === 1 && Object.keys(elements).length === 2;

const densityOf = ({ x, values }: Pick<FlashPhase, "x" | "values">, species: readonly Species[]): number =>
  molarMassOf(x, species) / values.v.value;

/** The state's liquids, lightest first. */
export function liquidsByDensity({ liquids }: State, species: readonly Species[]): FlashPhase[] {
  return liquids.sort((a, b) => densityOf(a, species) - densityOf(b, species));
}

/** Two or more liquids, as the light ones and the heavy one. */
export const lightAndHeavy = (liquids: FlashPhase[]): FlashPhase[][] => [liquids.slice(0, -1), liquids.slice(-1)];

export const fractionOf = (group: readonly FlashPhase[]): number => group.reduce((sum, { beta }) => sum + beta, 0);

/** The mean of something over some phases, by their moles. */
export function meanBy(group: readonly FlashPhase[], valueOfPhase: (phase: FlashPhase) => number): number {
  if (group.length === 1) return valueOfPhase(group[0]);
  return group.reduce((sum, phase) => sum + phase.beta * valueOfPhase(phase), 0) / fractionOf(group);
}

/** The enthalpy, entropy or volume of some phases together, per mole. */
export const meanOf = (group: readonly FlashPhase[], name: "h" | "s" | "v"): number =>
  meanBy(group, ({ values }) => values[name].value);

/** The fraction of component i's amount that is in some phases. */
export const shareOf = (group: readonly FlashPhase[], i: number): number =>
  group.reduce((sum, { beta, ratio }) => sum + beta * ratio[i], 0);

/** Writes how a state's liquid divides, as `Flasher.writeLiquids` does. */
export function writeLiquids(
  { state, stability }: { readonly state: State; readonly stability: Stability },
  species: readonly Species[],
  outputs: Float64Array,
  needsSide: boolean,
): void {
  const n = state.z.length;
  const liquids = liquidsByDensity(state, species);
  if (liquids.length < 2) {
    const second = needsSide && liquids[0] && nearestSecondLiquid(state, stability, liquids[0]);
    // Where no second liquid could form, an aqueous fluid's liquid is the heavy one, as water is beside oil.
    const side = Number(second ? densityOf(second, species) < densityOf(liquids[0], species) : species.some(isWater));
    outputs[liquidsOutput.light + side] = 1;
    outputs.fill(1, liquidsOutput.shares + side * n, liquidsOutput.shares + (side + 1) * n);
    return;
  }
  for (const [side, group] of lightAndHeavy(liquids).entries()) {
    outputs[liquidsOutput.light + side] = fractionOf(group) / fractionOf(liquids);
    outputs[liquidsOutput.hLight + side] = meanOf(group, "h") - meanOf(liquids, "h");
    outputs[liquidsOutput.vLight + side] = meanOf(group, "v") - meanOf(liquids, "v");
    for (let i = 0; i < n; i++) outputs[liquidsOutput.shares + side * n + i] = shareOf(group, i) / shareOf(liquids, i);
  }
}

/**
 * The liquid that is nearest to forming beside the only one. Near the miscibility gap it is the lowest other minimum of
 * the tangent plane distance, which becomes the second liquid at the gap's edge, so no liquid changes sides there. Far
 * from the gap it is the pure component, present or not, with the highest γ here of those that have an immiscible pair.
 */
function nearestSecondLiquid(
  state: State,
  stability: Stability,
  liquid: FlashPhase,
): Pick<FlashPhase, "x" | "values"> | undefined {
  const { model, T, P } = state;
  const values = new PhaseValues(model.count);
  const isLiquid = (x: Float64Array): boolean => {
    model.evaluate(T, P, x, "liquid", "all", values);
    return values.volumeOverCovolume < nearlyCritical;
  };
  const minimum = stability.otherLiquidMinima().find(isLiquid);
  if (minimum) return { x: minimum, values };

  const pure = Array.from(liquid.x, (_, i) => liquid.x.map((_, j) => (j === i ? 1 : 0))).flatMap((x, i) =>
    isLiquid(x) ? { i, x, logPhi: values.logPhi.slice() } : [],
  );
  type Pure = (typeof pure)[number];
  const logGamma = ({ i, logPhi }: Pure, solvent: { logPhi: Float64Array }): number => solvent.logPhi[i] - logPhi[i];
  const [leastSoluble] = pure
    .filter((a) => pure.some((b) => Math.max(logGamma(a, b), logGamma(b, a)) > immiscibleLogGamma))
    .sort((a, b) => logGamma(b, liquid.values) - logGamma(a, liquid.values));
  return leastSoluble && isLiquid(leastSoluble.x) ? { x: leastSoluble.x, values } : undefined;
}
