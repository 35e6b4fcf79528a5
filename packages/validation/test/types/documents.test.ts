/** Every example goes from code to a document and back to code, which compiles and gives the same answers. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { q } from "@nomata/core";
import { exampleNames, loadExample, loadTransient, transientNames } from "@nomata/examples";
import { documentOf, flowsheetSchema, readFlowsheet } from "@nomata/files";
import { simulate, solve } from "@nomata/solvers";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { compile, home, node, patience, project } from "./compilers.ts";

const needsCode = { "idaes-hda": /made by customFluid/ };

const plants = Object.fromEntries([
  ...(await Promise.all(exampleNames.map(async (name) => [name, (await loadExample(name)).plant]))),
  ...(await Promise.all(transientNames.map(async (name) => [name, (await loadTransient(name)).plant]))),
]);
const examples = Object.keys(plants).filter((name) => !(name in needsCode));
const documents = Object.fromEntries(examples.map((name) => [name, readFlowsheet(documentOf(plants[name]).toText())]));

// These are written by hand, in the first version of the format, and use every section. They must always open.
const folder = join(home, "reference/saved-formats/flowsheet-v1");
const stored = readdirSync(folder).map((file) => file.replace(".nomata.json", ""));
for (const name of stored) documents[name] = readFlowsheet(readFileSync(join(folder, `${name}.nomata.json`)));

const steady = Object.keys(documents).filter((name) => documents[name].mode === "steady");
const programs = project(
  {
    ...Object.fromEntries(Object.entries(documents).map(([name, document]) => [`${name}.ts`, document.toTypeScript()])),
    "answers.mjs": `
      import { solve } from "@nomata/solvers";
      const answers = {};
      for (const name of ${JSON.stringify(Object.keys(documents))}) {
        const { plant, run } = await import(\`./\${name}.ts\`);
        const { registry, mode } = plant;
        const state = run ? run().final : mode === "steady" ? solve(plant) : undefined;
        const valueOf = (variable) => (state ? state.value(variable) : variable.get()).si;
        answers[name] = Object.fromEntries(registry.variables.map((variable) => [variable.name, valueOf(variable)]));
      }
      console.log(JSON.stringify(answers));`,
  },
  { noUnusedLocals: true },
);

test.each(Object.entries(needsCode))("%s is refused by name", (name, sentence) => {
  expect(() => documentOf(plants[name])).toThrow(sentence);
});

test.each(transientNames)("%s keeps what its wires read and move", (name) => {
  const signalsOf = (plant) => plant.design.specifications.map(({ equation }) => `${equation}`).sort();
  expect(signalsOf(documents[name].build())).toEqual(signalsOf(plants[name]));
});

test.each(transientNames)(
  "%s runs from its document as it does from its code",
  (name) => {
    const [expected, found] = [plants[name], documents[name].build()].map((plant) => {
      const { final } = simulate(plant, { until: q(20, "s") });
      return new Map(
        plant.registry.variables.map((variable) => [variable.name, final.value(variable).si / variable.nominal]),
      );
    });
    expect(
      [...expected].filter(([key, value]) => !(Math.abs(found.get(key) - value) <= 1e-6 * (1 + Math.abs(value)))),
    ).toEqual([]);
  },
  patience,
);

test("the documents fit the JSON Schema, and a misspelt option does not", () => {
  const fits = new Ajv({ strict: false }).compile(flowsheetSchema());
  for (const [name, document] of Object.entries(documents))
    expect(fits(document.toJSON()) || fits.errors, name).toBe(true);
  const wrong = documents.rankine.toJSON();
  wrong.units.HP.eficiency = 0.9;
  expect(fits(wrong)).toBe(false);
  const withFluid = (fluid) => ({ ...documents.rankine.toJSON(), fluids: { fluid } });
  expect(["volumeShift", "volumeshift"].map((key) => fits(withFluid({ method: "srk", [key]: true })))).toEqual([
    true,
    false,
  ]);
});

test(
  "their programs compile under strict",
  async () => {
    expect(await compile("7", programs)).toEqual({ output: "", failed: false });
  },
  patience,
);

test(
  "their programs give the same answers",
  async () => {
    const { output, failed } = await node(["--import", "tsx", join(programs, "answers.mjs")]);
    expect(failed, output).toBe(false);
    for (const [name, answers] of Object.entries(JSON.parse(output))) {
      const run = documents[name].toJSON().run && documents[name].buildRun();
      const plant = run?.plant ?? plants[name] ?? documents[name].build();
      const state = run ? simulate(plant, run.options).final : steady.includes(name) ? solve(plant) : undefined;
      const differing = plant.registry.variables.filter((variable) => {
        const { si } = state ? state.value(variable) : variable.get();
        return !(Math.abs(answers[variable.name] - si) <= 1e-7 * (Math.abs(si) + variable.nominal));
      });
      expect(
        differing.map((variable) => variable.name),
        name,
      ).toEqual([]);
    }
  },
  patience,
);
