import type { Compound } from "../compounds/compound.ts";
import { standard } from "../constants.ts";
import { PhaseValues } from "../flash/phase-model.ts";
import { gravityT, volumeAtGravity } from "../petroleum/gravity.ts";
import { Cubic, type CubicForm } from "./cubic.ts";
import { fittedShift, type Shift } from "./volume-shift.ts";

/** In K. Where 0.7 Tc is nearer to 60 °F than this, a constant shift serves at both. */
const leastSpan = 30;

/**
 * A cubic equation expands a heavy oil too little, so a constant shift that is right at 0.7 Tc leaves a cold crude 7 %
 * too light. A petroleum fraction's shift is therefore straight in T, and gives its gravity at 60 °F too.
 */
export function petroleumShift(form: CubicForm, compound: Compound): Shift | undefined {
  const span = 0.7 * compound.Tc - gravityT;
  if (!compound.petroleum || span < leastSpan) return undefined;
  const liquid = new PhaseValues(1);
  new Cubic(form, [compound], () => 0).evaluate(gravityT, standard.P, Float64Array.of(1), "liquid", "all", liquid);
  const cold = liquid.v.value - volumeAtGravity(compound.molarMass, compound.petroleum.specificGravity);
  const slope = (fittedShift(form, compound) - cold) / span;
  return (T) => [cold + slope * (T - gravityT), slope, 0];
}
