/** A column in time. Each stage holds a liquid and a vapour at equilibrium, and conserves every component and its energy. */
import { type Dynamic, type Expr, q, sum, type UnitModel } from "@nomata/core";
import { heel } from "../../parts/vessel.ts";
import { Cascade } from "../cascade.ts";
import { handlesOf } from "../measures.ts";
import { type Description, declareSettings, type Settings } from "../settings.ts";
import { typicalHeat } from "../start/gauge.ts";
import { hintProfile } from "../starting-profile.ts";
import { warnOfLowFeeds } from "../warnings.ts";
import { startDrained } from "./drained.ts";
import { Outflows, steadyContents } from "./outflows.ts";
import { type Contents, type Held, Vessels } from "./vessels.ts";

/** Cooling lowers a liquid's ln K about this many times as much as it would lower its vapour fraction. */
const subcoolingScale = 5;
const always = { always: true };

export function dynamicColumn(model: UnitModel<Dynamic>, column: Description): object {
  const settings = declareSettings(model, column);
  const cascade = new Cascade(model, column, liveSettings(model, column, settings));
  const vessels = new Vessels(model, cascade);
  const verdict = hintProfile(model, cascade, startingSettings(column, settings));
  const steady = steadyContents(cascade, vessels, settings.drawFlows);
  const first = startDrained(model, cascade, vessels, verdict.isFound, steady);

  const stages = first.map((held, j) => writeStage(model, cascade, vessels, j, held));
  const outflows = new Outflows(model, cascade, vessels, stages);
  for (const j of stages.keys()) outflows.write(j, settings.drawFlows);
  cascade.deliver(model);
  warnOfLowFeeds(model, cascade);
  // Only a column that found no steady state to start from is quite empty.
  verdict.demand(sum(Object.values(stages[0].holdups)));
  return handlesOf(cascade, vessels.inventory(stages));
}

/** In time a side draw may fall short, and the pressure floats if the condenser's duty is given. */
function liveSettings(model: UnitModel, { given }: Description, settings: Settings): Settings {
  const drawFlows = settings.drawFlows.map((flow, k) => {
    const drawn = model.algebraic(`side${k} flow`, q(0, "mol/s"));
    model.guess(drawn, flow, always);
    return drawn;
  });
  if (!given.condenserDuty) return { ...settings, drawFlows };
  const [start, ...below] = settings.pressures;
  const P = model.algebraic("pressure", q(1, "bar"), { above: q(0, "Pa") });
  model.guess(P, start, always);
  const pressures = [P, ...below.map((each) => P.add(each.sub(start)))];
  return { ...settings, drawFlows, pressures, handles: { ...settings.handles, ...(given.P && { P }) } };
}

/** With no level control, the column starts at the steady state of its reflux and its boil-up. */
function startingSettings({ given }: Description, settings: Settings): Settings {
  if (given.levelControl !== "none") return settings;
  return {
    ...settings,
    specifications: settings.specifications.filter(({ name }) => /^(reflux|boilup|reboiler)/.test(name)),
  };
}

function writeStage(
  model: UnitModel<Dynamic>,
  cascade: Cascade,
  vessels: Vessels,
  j: number,
  first: Held,
): Held & Contents {
  const { fluid, given } = cascade.column;
  const { name } = cascade.stages[j];
  const nominal = vessels.nominal(j);
  const none = q(0, "mol");
  const holdups = fluid.map((c) => model.differential(`${name} holdups.${c}`, none, { min: none, nominal }));
  const energy = model.differential(`${name} energy`, q(0, "J"), { nominal: nominal.mul(q(typicalHeat, "J/mol")) });
  const liquid = model.algebraic(`${name} liquid`, nominal);
  const level = model.algebraic(`${name} level`, 0.5);
  // Moles of vapour per mole of liquid. Below zero there is no vapour, and it measures how far the liquid is from boiling.
  const boiling = model.algebraic(`${name} boiling`, 0, { nominal: 0.01 });
  const isKeptBoiling = name === "condenser" || (name === "reboiler" && !given.reboilerDuty);
  const vapor = liquid.mul(isKeptBoiling ? boiling : boiling.max(0));
  cascade.equilibrate(model, j, isKeptBoiling ? undefined : boiling.min(0).mul(-subcoolingScale));

  const contents = vessels.contents(j, { liquid, vapor });
  const [entering, leaving] = [cascade.entering(j), cascade.leaving(j)];
  for (const c of fluid.components) {
    model.equation(`${name} ${c} holdup`, holdups[c], contents.holdups[c]);
    model.equation(`${name} ${c} balance`, holdups[c].derivative().add(leaving.flows[c]), entering.flows[c]);
  }
  model.equation(`${name} energy`, energy, contents.energy);
  model.equation(`${name} energy balance`, energy.derivative().add(leaving.H), entering.H);
  model.equation(`${name} level`, level, contents.level);
  refuseExtremes(model, name, level);

  model.guess(liquid, first.liquid, always);
  model.guess(boiling, first.vapor.div(liquid), always);
  model.guess(level, contents.level, always);
  model.guess(energy, contents.energy, always);
  for (const c of fluid.components) model.guess(holdups[c], contents.holdups[c], always);
  return { liquid, vapor, holdups, energy, level };
}

function refuseExtremes(model: UnitModel, stage: string, level: Expr<"dimensionless">): void {
  const name = { condenser: "its drum", reboiler: "its sump" }[stage] ?? stage;
  model.refuse((value) => {
    const { si } = value(level);
    return si > 1 - heel ? `${name} is full of liquid.` : si < heel / 2 && `${name} has boiled dry.`;
  });
}
