import { sum, type UnitModel } from "@nomata/core";
import { Cascade } from "./cascade.ts";
import { handlesOf, sidesOf } from "./measures.ts";
import { type Description, declareSettings } from "./settings.ts";
import { hintProfile } from "./starting-profile.ts";

/** The MESH equations of every stage (material, equilibrium, summation, heat), and the specifications. */
export function steadyColumn(model: UnitModel, column: Description): object {
  const { fluid, layout, ports } = column;
  const settings = declareSettings(model, column);
  const cascade = new Cascade(model, column, settings);

  for (const [j, { name, x, y }] of cascade.stages.entries()) {
    const [entering, leaving, made] = [cascade.entering(j), cascade.leaving(j), cascade.vaporMade(j)];
    for (const c of fluid.components) model.equation(`${name} ${c} balance`, leaving.flows[c], entering.flows[c]);
    for (const c of fluid.components) model.equation(`${name} ${c} equilibrium`, y[c], made[c]);
    model.equation(`${name} liquid fractions`, sum(Object.values(x)), 1);
    model.equation(`${name} vapor fractions`, sum(Object.values(y)), 1);
    model.equation(`${name} energy balance`, leaving.H, entering.H);
  }
  for (const specification of settings.specifications)
    model.equation(specification.name, ...sidesOf(cascade, specification));

  for (const [k, { port, stage }] of layout.outlets.entries()) {
    const [out, product] = [ports[port], cascade.products[k]];
    for (const c of fluid.components) model.equation(`${port} ${c} flow`, out.flows[c], product.flows[c]);
    model.equation(`${port} enthalpy`, out.H, product.H);
    model.equation(`${port} pressure`, out.P, settings.pressures[stage]);
  }
  hintProfile(model, cascade);
  return handlesOf(cascade);
}
