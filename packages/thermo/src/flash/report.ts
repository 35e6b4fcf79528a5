import { type FlashReport, flashOutput, type PhaseReport, type Species } from "@nomata/core/internal";
import type { Compound } from "../compounds/compound.ts";
import { freezingWarnings } from "../pure/freezing.ts";
import { fractionOf, liquidsByDensity, meanBy, meanOf, molarMassOf } from "./liquids.ts";
import type { PhaseModel } from "./phase-model.ts";
import type { FlashPhase, State } from "./state.ts";

/** A second liquid below this fraction of the liquids is what a solver's tolerance leaves in a saturated liquid. */
const leastSecondLiquid = 1e-8;

/** Writes a state in the order of `flashOutput`. Its liquids count as one. */
export function writeOutputs(state: State, outputs: Float64Array): void {
  const { z, phases, vapor } = state;
  const n = z.length;
  const h = state.mixed("h");
  const v = state.mixed("v");
  const liquids = vapor && phases.length > 1 && state.liquids;
  outputs[flashOutput.T] = state.T;
  outputs[flashOutput.P] = state.P;
  outputs[flashOutput.h] = h;
  outputs[flashOutput.s] = state.mixed("s");
  outputs[flashOutput.v] = v;
  outputs[flashOutput.vaporFraction] = vapor?.beta ?? 0;
  outputs[flashOutput.hVapor] = vapor?.values.h.value ?? h;
  outputs[flashOutput.hLiquid] = liquids ? meanOf(liquids, "h") : h;
  outputs[flashOutput.vVapor] = vapor?.values.v.value ?? v;
  outputs[flashOutput.vLiquid] = liquids ? meanOf(liquids, "v") : v;
  for (let i = 0; i < n; i++) {
    const inVapor = vapor ? vapor.beta * vapor.K[i] : 0;
    let inLiquids = 0;
    for (const phase of phases) if (phase !== vapor) inLiquids += phase.beta * phase.K[i];
    outputs[flashOutput.shares + i] = inVapor / (inVapor + inLiquids);
    outputs[flashOutput.shares + n + i] = inLiquids / (inVapor + inLiquids);
  }
}

interface Method {
  readonly components: readonly string[];
  readonly species: readonly Species[];
  readonly compounds: readonly Compound[] | undefined;
  readonly warnings?: PhaseModel["warnings"];
}

export function reportOf(state: State, { components, species, compounds, warnings: ofMethod }: Method): FlashReport {
  const { z, model, T, P } = state;
  const found = liquidsByDensity(state, species);
  const vapor = state.vapor && describePhase(state.vapor, T, species);
  const liquids = found.map((phase) => describePhase(phase, T, species));
  const phases = { P, vapor, liquids };
  const warnings = model.warnings(T, z, found.length > 0, phases);
  if (ofMethod) warnings.push(...ofMethod(T, z, found.length > 0, phases));
  if (compounds) warnings.push(...freezingWarnings(compounds, model, T, z, phases));
  if (found.length < 2) return { vapor, liquid: liquids[0], warnings };
  if (found.filter(({ beta }) => beta > leastSecondLiquid * fractionOf(found)).length > 1)
    warnings.unshift({ code: "second-liquid", message: secondLiquidWarning(found, components) });
  return { vapor, liquid: describeLiquids(state, found), liquids, warnings };
}

function describePhase(
  { beta, x, values: { h, s, v, logPhi } }: FlashPhase,
  T: number,
  species: readonly Species[],
): PhaseReport & { share: number } {
  const [fractions, logs] = [x, logPhi].map((values) => species.map((_, i) => values[i]));
  const isentropicSlope = v.byP + (T * v.byT * v.byT) / h.byT; // ∂v/∂P at constant entropy
  const speedOfSound =
    isentropicSlope < 0 ? v.value / Math.sqrt(-isentropicSlope * molarMassOf(x, species)) : undefined;
  return { share: beta, fractions, h: h.value, s: s.value, v: v.value, cp: h.byT, logPhi: logs, speedOfSound };
}

/** The liquids together, with the fugacities that they share. */
function describeLiquids(state: State, liquids: readonly FlashPhase[]): PhaseReport {
  const [h, s, v] = (["h", "s", "v"] as const).map((name) => meanOf(liquids, name));
  const logPhi = state.z.map((_, i) => {
    const richest = liquids.reduce((a, b) => (b.K[i] > a.K[i] ? b : a));
    return richest.values.logPhi[i] + Math.log(richest.ratio[i] / meanBy(liquids, ({ ratio }) => ratio[i]));
  });
  const fractions = state.z.map((_, i) => meanBy(liquids, ({ x }) => x[i]));
  return { fractions, h, s, v, cp: meanBy(liquids, ({ values }) => values.h.byT), logPhi };
}

function secondLiquidWarning(liquids: readonly FlashPhase[], names: readonly string[]): string {
  const percent = (fraction: number): string => `${+(100 * fraction).toPrecision(3)} %`;
  const descriptions = liquids.map(({ beta, x }) => {
    const most = Math.max(...x);
    return `${percent(beta)} of the moles with ${percent(most)} ${names[x.indexOf(most)]}`;
  });
  return `A second liquid forms. By rising density, the liquids are ${descriptions.join(", and ")}.`;
}
