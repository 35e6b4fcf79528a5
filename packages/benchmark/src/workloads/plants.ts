import { Flowsheet, type Fluid, type Plant, q, type Steady } from "@nomata/core";
import { Feed, Flash, Mixer, Splitter } from "@nomata/models";
import { solve } from "@nomata/solvers";
import { repeated, type Task } from "../timing.ts";
import { fluidOf, readCase } from "./reference.ts";

interface Conditions {
  readonly T: number;
  readonly P: number;
}

interface Cavett {
  readonly fluids: { readonly process: { readonly components: readonly string[] } };
  readonly units: Record<string, Conditions> & {
    readonly feed: Conditions & { readonly flows: Record<string, number> };
  };
}

const { fluids, units } = readCase<Cavett>("flowsheets/cavett");
const at = ({ T, P }: Conditions) => ({ T: q(T, "K"), P: q(P, "Pa") });
const feedOf = (oil: Fluid) =>
  new Feed(oil, { flows: oil.map((c) => q(units.feed.flows[c], "mol/s")), ...at(units.feed) });

export function cavett() {
  const oil = fluidOf(fluids.process.components);
  return Flowsheet.steady()
    .add("feed", feedOf(oil))
    .add("M1", new Mixer(oil, { inlets: 3 }))
    .add("M2", new Mixer(oil, { inlets: 2 }))
    .add("F1", new Flash(oil, at(units.F1)))
    .add("F2", new Flash(oil, at(units.F2)))
    .add("F3", new Flash(oil, at(units.F3)))
    .add("F4", new Flash(oil, at(units.F4)))
    .connect("feed", "M1.in0")
    .connect("F1.liquid", "M1.in1")
    .connect("F3.vapor", "M1.in2")
    .connect("M1", "F2")
    .connect("F2.vapor", "F1")
    .connect("F2.liquid", "M2.in0")
    .connect("F4.vapor", "M2.in1")
    .connect("M2", "F3")
    .connect("F3.liquid", "F4")
    .product("F1.vapor", "F4.liquid")
    .build();
}

export const cavettTasks: Record<string, Task> = {
  cold: () => repeated(() => solve(cavett()).stream("F1.vapor").flow.si),
  /** Every other component's flow moves by 1 %, up and down in turn. Moving all of them would only scale the answer. */
  again() {
    const plant = cavett();
    const changed = Object.entries(units.feed.flows).filter((_, i) => i % 2 === 0);
    let isRaised = false;
    solve(plant);
    return repeated(() => {
      isRaised = !isRaised;
      for (const [c, flow] of changed) plant.unit("feed").flows[c].set(q(isRaised ? 1.01 * flow : flow, "mol/s"));
      return solve(plant).stream("F1.vapor").flow.si;
    });
  },
};

/** Cavett's feed, let down from 20 to 2 bar through n drums. Half of each one's vapour goes back to the one before. */
function drumChain(n: number): Plant<Steady> {
  const oil = fluidOf(fluids.process.components);
  let sheet: Flowsheet<Steady> = Flowsheet.steady().add("feed", feedOf(oil));
  for (let i = 0; i < n; i++) {
    const inlet = i === 0 ? "feed" : `F${i - 1}.liquid`;
    sheet = sheet.add(`F${i}`, new Flash(oil, { T: q(320, "K"), P: q(20 * 0.1 ** (i / (n - 1)), "bar") }));
    sheet =
      i === n - 1
        ? sheet.connect(inlet, `F${i}`).product(`F${i}.liquid`)
        : sheet
            .add(`M${i}`, new Mixer(oil, { inlets: 2 }))
            .connect(inlet, `M${i}.in0`)
            .connect(`M${i}`, `F${i}`);
    if (i === 0) continue;
    sheet = sheet
      .add(`S${i}`, new Splitter(oil, { fractions: [0.5, 0.5] }))
      .connect(`F${i}.vapor`, `S${i}`)
      .connect(`S${i}.out0`, `M${i - 1}.in1`)
      .product(`S${i}.out1`);
  }
  return sheet.product("F0.vapor").build();
}

export const drumTasks = (n: number): Record<string, Task> => ({
  cold: () => repeated(() => solve(drumChain(n)).stream("F0.vapor").flow.si),
});
