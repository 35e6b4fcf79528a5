// Rewrites a loop over vectors so that it takes two elements at a time. The results are the same to the last bit, since
// each element has the same arithmetic, and sums are still added in order.

const operators = { "+": "add", "-": "sub", "*": "mul", "/": "div" };
const functions = ["abs", "max"];

/**
 * `loop` is `for (let i = first; i < end; i++)`. Its body holds only constants, assignments to elements and `+=` to sums.
 * Each index is i, or `offset + i`, and no iteration reads what another writes.
 */
export function inPairs(loop, text) {
  const [i, end] = [text(loop.test.left), text(loop.test.right)];
  const statements = loop.body.type === "BlockStatement" ? loop.body.body : [loop.body];
  const pairs = new Set();
  const refuse = (node) => {
    throw new Error(`Line ${node.loc.start.line}: "${text(node)}" has no form in SIMD.`);
  };

  function addressOf(node) {
    const index = text(node.property);
    if (index !== i && !index.endsWith(` + ${i}`)) refuse(node);
    return `${text(node.object)}.addressOf(${index})`;
  }

  function pair(node) {
    if (node.type === "ParenthesizedExpression") return pair(node.expression);
    if (node.type === "MemberExpression" && node.computed) return `v128.load(${addressOf(node)})`;
    if (node.type === "Identifier" || node.type === "NumericLiteral") {
      return pairs.has(node.name) ? node.name : `f64x2.splat(${text(node)})`;
    }
    if (node.type === "BinaryExpression" && operators[node.operator]) {
      return `f64x2.${operators[node.operator]}(${pair(node.left)}, ${pair(node.right)})`;
    }
    const name = node.callee?.object?.name === "Math" && node.callee.property.name;
    return functions.includes(name) ? `f64x2.${name}(${node.arguments.map(pair).join(", ")})` : refuse(node);
  }

  function statement(node) {
    if (node.kind === "const" && node.declarations.length === 1) {
      const [{ id, init }] = node.declarations;
      pairs.add(id.name);
      return `const ${id.name} = ${pair(init)};`;
    }
    if (node.expression?.type !== "AssignmentExpression") refuse(node);
    const { left, operator, right } = node.expression;
    if (left.computed) {
      const value = operator === "=" ? right : { type: "BinaryExpression", operator: operator[0], left, right };
      return `v128.store(${addressOf(left)}, ${pair(value)});`;
    }
    if (operator !== "+=") refuse(node);
    const additions = [0, 1].map((lane) => `${text(left)} += f64x2.extract_lane(terms, ${lane});`);
    return `{ const terms = ${pair(right)}; ${additions.join(" ")} }`;
  }

  const inTwos = `for (; ${i} + 1 < ${end}; ${i} += 2) { ${statements.map(statement).join(" ")} }`;
  const last = `if (${i} < ${end}) { ${statements.map(text).join(" ")} }`;
  return `{ ${text(loop.init)}; ${inTwos} ${last} }`.replaceAll("\n", " ");
}
