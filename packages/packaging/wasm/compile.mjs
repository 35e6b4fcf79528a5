// Compiles the functions that a `routines.ts` exports to WebAssembly. CONTRIBUTING.md says what they may hold.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { toAssemblyScript } from "./to-assemblyscript.mjs";

const packages = fileURLToPath(new URL("../..", import.meta.url));
const runtime = readFileSync(new URL("runtime.as", import.meta.url), "utf8");

/** The folders, within packages, that have a `routines.ts`. */
export const folders = ["autodiff/src/numerics/sparse", "solvers/src/nonlinear", "solvers/src/dynamic/methods"];

export const generatedPath = (folder) => join(packages, folder, "routines.generated.ts");

/** The `Layout` of an AssemblyScript type. Each record is added to `records` after those that it holds. */
function layoutOf(type, records) {
  const record = type.getClass();
  if (!record) return type.isFloatValue ? '"float"' : type.isBooleanValue ? '"boolean"' : '"int"';
  if (record.prototype.name === "Vector") return record.typeArguments[0].isFloatValue ? '"floats"' : '"ints"';
  const fields = [...record.members.values()].flatMap(({ instance: field }) =>
    field?.isField ? `["${field.name}", ${field.memoryOffset}, ${layoutOf(field.type, records)}]` : [],
  );
  records.set(record.name, `{ bytes: ${record.nextMemoryOffset}, fields: [${fields.join(", ")}] }`);
  return record.name;
}

/** The text of a folder's `routines.generated.ts`. */
export async function compile(folder) {
  const records = new Map();
  const signatures = new Map();
  let bytes;
  const entry = 'export * from "./routines"; export { allocate, rewind } from "./runtime";';
  const { error, stderr } = await asc.main(
    [
      ...[
        `${folder}/entry.ts`,
        "--runtime",
        "stub",
        "--use",
        "__new=newObject",
        "--outFile",
        "routines.wasm",
        "--importMemory",
      ],
      ...["--enable", "simd", "--optimizeLevel", "3", "--shrinkLevel", "1", "--noAssert", "--use", "abort="],
    ],
    {
      readFile(path) {
        if (path.endsWith("entry.ts")) return entry;
        if (path.endsWith("runtime.ts")) return runtime;
        const file = join(packages, path);
        return path.endsWith(".ts") && existsSync(file) ? toAssemblyScript(readFileSync(file, "utf8")) : null;
      },
      writeFile(_, contents) {
        bytes = contents;
      },
      transforms: [
        class {
          afterCompile() {
            for (const [name, { instances }] of this.program.filesByName.get(`${folder}/routines`).exports) {
              const [{ signature }] = instances.values();
              if (!signature) continue;
              const layouts = [signature.returnType, ...signature.parameterTypes].map((t) => layoutOf(t, records));
              signatures.set(name, layouts.join(", "));
            }
          }
        },
      ],
    },
  );
  if (error) throw new Error(`${folder} does not compile. ${error.message}\n${stderr}`);
  return [
    "// Generated from routines.ts by `npm run wasm`.",
    `import { ${[...signatures.keys()].join(", ")} } from "./routines.ts";\n`,
    ...[...records].map(([name, layout]) => `const ${name} = ${layout} as const;`),
    "export const compiled = {",
    "  routines: [",
    ...[...signatures].map(([name, layouts]) => `    [${name}, "${name}", [${layouts}]],`),
    "  ],",
    ...["  bytes: [", ...`${bytes.join()},`.match(/.{1,115},/g).map((line) => `    ${line}`), "  ] as number[],"],
    "} as const;\n",
  ].join("\n");
}
