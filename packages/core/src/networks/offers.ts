/** What a network tells a plant that makes its own start. */
import { Expr } from "../expressions/expr.ts";
import { sum } from "../expressions/sum.ts";
import type { StartModel } from "../flowsheets/start-model.ts";
import { Var } from "../models/variable.ts";
import { Quantity } from "../quantities/quantity.ts";
import type { NetworkGraph, PlacedNozzle } from "./placed-network.ts";
import { standardGravity } from "./write-link.ts";

/** A free source starts this far above the highest other node, so that no liquid boils on the way there. */
const spareHead: Quantity<"length"> = new Quantity(10, "length");

/** Offers a level or a pressure for each source at which it can feed every node, and asks inlets to cover the demands. */
export function startModelOfNetwork({ nozzles }: NetworkGraph): StartModel {
  const headFor = (source: PlacedNozzle): Expr<"length"> =>
    nozzles
      .flatMap((other) => (other.node === source.node ? [] : other.state.elevation))
      .reduce((a, b) => a.max(b), Expr.of(new Quantity(0, "length")))
      .add(spareHead);
  const pressureFor = (source: PlacedNozzle): Expr<"pressure"> => {
    const { density, elevation } = source.state;
    const lift = density.mul(standardGravity).mul(headFor(source).sub(elevation));
    const others = nozzles.flatMap((other) => (other !== source && other.given.P) || []);
    return others.reduce((a, b) => a.max(b), lift.add(new Quantity(101325, "pressure")).asLevel());
  };
  const offers = nozzles.flatMap((nozzle) => {
    const { P, elevation, contents } = nozzle.given;
    if (!contents) return [];
    const own = [[elevation, () => headFor(nozzle)] as const, [P, () => pressureFor(nozzle)] as const];
    return own.filter(([handle]) => handle instanceof Var && handle.role === "parameter");
  });
  const demands = nozzles.flatMap(({ demand }) => demand ?? []);
  const isFedByStreams = nozzles.every(({ given }) => !given.contents);
  return { offers, leastInflow: isFedByStreams && demands.length > 0 ? sum(demands) : undefined };
}
