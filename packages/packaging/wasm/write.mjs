// Usage: npm run wasm [-- FOLDER...]. Rewrites each routines.generated.ts from its sources.
import { writeFileSync } from "node:fs";
import { compile, folders, generatedPath } from "./compile.mjs";

const named = process.argv.slice(2);
for (const folder of named.length > 0 ? named : folders) writeFileSync(generatedPath(folder), await compile(folder));
