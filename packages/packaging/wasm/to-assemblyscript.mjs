// AssemblyScript reads most of TypeScript. This rewrites the few other things that the routines use.
import { statementsOf, withEdits } from "../../../scripts/build/syntax.mjs";
import { inPairs } from "./simd.mjs";

const types = {
  int: "i32",
  float: "f64",
  Int32Array: "Vector<i32>",
  Uint8Array: "Vector<u8>",
  Float64Array: "Vector<f64>",
};

/** A node's text in AssemblyScript, or undefined if only its parts change. `text` gives that of a part. */
function rewritten(node, text) {
  switch (node.type) {
    case "Identifier":
      return Object.hasOwn(types, node.name) ? types[node.name] : undefined;
    case "PrivateName":
      return `_${node.id.name}`;
    case "ImportDeclaration":
      // Other packages and numbers.ts supply only types, which the runtime has.
      return !node.source.value.startsWith(".") || node.source.value.endsWith("/numbers.ts")
        ? ""
        : `import { ${node.specifiers.map(({ local }) => local.name).join(", ")} } from ${text(node.source)};`;
    case "StringLiteral":
      return `"${node.value.replace(/\.ts$/, "")}"`;
    case "TSInterfaceDeclaration": {
      const fields = node.body.body.map(({ key, typeAnnotation }) => `${key.name}${text(typeAnnotation)};`);
      return `class ${node.id.name} { ${fields.join(" ")} }`;
    }
    case "VariableDeclarator":
      return node.id.properties
        ?.map(({ key, value }) => `${value.name} = ${text(node.init)}${key.name ? `.${key.name}` : `[${key.value}]`}`)
        .join(", ");
    case "ForStatement":
      return node.leadingComments?.at(-1).value.trim() === "simd" ? inPairs(node, text) : testedLast(node, text);
    default:
      return undefined;
  }
}

/** A loop of one statement, with its test moved to the end. That takes a tenth off the short rows of a sparse solve. */
function testedLast({ init, test, update, body }, text) {
  if (body.type !== "ExpressionStatement") return undefined;
  return `{ ${init ? text(init) : ""}; if (${text(test)}) do { ${text(body)} ${text(update)}; } while (${text(test)}); }`;
}

const partsOf = (node) =>
  Object.entries(node).flatMap(([key, value]) => (key.endsWith("Comments") ? [] : [value].flat().filter(isNode)));
const isNode = (value) => typeof value?.type === "string";

export function toAssemblyScript(source) {
  const editsIn = (node) => {
    const { start, end } = node;
    const whole = rewritten(node, text);
    return whole === undefined ? partsOf(node).flatMap(editsIn) : [{ start, end, text: whole }];
  };
  const text = (node) => {
    const edits = editsIn(node).map((edit) => ({
      ...edit,
      start: edit.start - node.start,
      end: edit.end - node.start,
    }));
    return withEdits(source.slice(node.start, node.end), edits);
  };
  return withEdits(source, statementsOf(source).flatMap(editsIn));
}
