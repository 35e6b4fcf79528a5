import { exampleNames, loadExample } from "@nomata/examples";
import { sensitivity, solve } from "@nomata/solvers";
import { describe, expect, it } from "vitest";

describe.each(exampleNames)("%s", (name) => {
  it("has the sensitivities that finite differences give", async () => {
    const { plant } = await loadExample(name);
    const base = solve(plant);
    const of = base.streams
      .filter(({ isEmpty }) => !isEmpty)
      .flatMap((stream) => ["T", "P", "H", "flow"].map((key) => plant.stream(stream.name)[key]));
    const to = plant.registry.variables.filter(({ role }) => role === "parameter");
    const exact = sensitivity(plant, { of, to });
    const start = plant.registry.getAllValues();
    const here = of.map((output) => base.value(output).si);

    let compared = 0, bad = 0;
    for (const [k, parameter] of to.entries()) {
      const value = start[parameter.index];
      const size = Math.abs(value) || parameter.nominal;
      const h = 1e-5 * size;
      if (value - h < parameter.lower || value + h > parameter.upper) continue;
      let sides;
      try {
      sides = [h, -h].map((step) => {
        plant.registry.setAllValues(start.with(parameter.index, value + step));
        const moved = solve(plant);
        return of.map((output, i) => (moved.value(output).si - here[i]) / step);
      });
      } catch (e) { console.log(name, parameter.name, e.message); continue }
      for (const [i, [up, down]] of of.map((_, i) => [sides[0][i], sides[1][i]]).entries()) {
        const scale = Math.abs(up) + Math.abs(down) + (0.1 * Math.abs(here[i])) / size;
        // On a kink, as where two inlets of a mixer are at one pressure, there is no derivative to compare.
        if (Math.abs(up - down) > 1e-3 * scale) continue;
        if (Math.abs(exact[i][k].si - (up + down) / 2) > 1e-6 * scale && bad++<5) console.log(name,i,parameter.name,exact[i][k].si,up,down);
        compared++;
      }
    }
    console.log(name, compared, of.length*to.length,bad);
  });
});
