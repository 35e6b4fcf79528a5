// A bundler drops an unused module of a package that has no side effects, but our modules are joined into one file.
// There it must keep any constant that it cannot prove harmless to compute, such as a unit's schema or a table, and all
// that the constant refers to. This esbuild plugin says of each that it is.
import { readFile } from "node:fs/promises";
import { parse } from "@babel/parser";

/** Whether a bundler sees for itself that computing `node` does nothing. */
function isInert(node) {
  switch (node?.type) {
    case "ArrayExpression":
      return node.elements.every(isInert);
    case "ObjectExpression":
      return node.properties.every(isInert);
    case "ObjectProperty":
      return !node.computed && isInert(node.value);
    case "TSAsExpression":
    case "TSSatisfiesExpression":
      return isInert(node.expression);
    case "UnaryExpression":
      return node.argument.type === "NumericLiteral";
    default:
      return !node || /^(Identifier|ObjectMethod|\w*FunctionExpression|(?!Template)\w+Literal)$/.test(node.type);
  }
}

/** Makes each top-level initializer a call that is marked pure. No line moves, so source maps stay true to the line. */
function markPure(source) {
  const { body } = parse(source, {
    sourceType: "module",
    plugins: ["typescript"],
    createParenthesizedExpressions: true,
  }).program;
  return body
    .flatMap((statement) => (statement.declaration ?? statement).declarations ?? [])
    .map(({ init }) => init)
    .filter((init) => !isInert(init))
    .reduceRight(
      (text, { start, end }) =>
        `${text.slice(0, start)}/* @__PURE__ */ (() => (${text.slice(start, end)}))()${text.slice(end)}`,
      source,
    );
}

export const pureConstants = {
  name: "pure-constants",
  setup(build) {
    build.onLoad({ filter: /\.ts$/ }, async ({ path }) => ({
      contents: markPure(await readFile(path, "utf8")),
      loader: "ts",
    }));
  },
};
