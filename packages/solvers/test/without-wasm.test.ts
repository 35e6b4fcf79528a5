import { afterEach, expect, it, vi } from "vitest";

afterEach(() => vi.unstubAllGlobals());

/** A tube with dispersion, a recycle and a second-order reaction. It has odd numbers of states and of unknowns. */
function tube({ Model }, mode) {
  const n = 251;
  const model = Model[mode]("tube");
  const c = Array.from({ length: n }, (_, i) => model[mode === "steady" ? "algebraic" : "differential"](`c${i}`, 0.1));
  const rates = c.slice(1).map((_, i) => model.algebraic(`r${i}`, 0, { min: 0 }));
  for (const [i, here] of c.entries()) {
    const upstream = c[i - 1] ?? c[n - 1].mul(0.2).add(0.8);
    const carried = upstream
      .sub(here)
      .mul(n)
      .add((c[i + 1] ?? here).sub(here).mul(20));
    const left = mode === "steady" ? here.mul(0) : here.derivative().si;
    model.equation(`balance${i}`, left, carried.sub(rates[i] ?? 0));
    if (rates[i]) model.equation(`law${i}`, rates[i], here.mul(here).mul(3));
  }
  return { model, unknowns: [...c, ...rates] };
}

/** Loads the library afresh under a policy, and counts the modules that it runs. */
async function answers(isAllowed) {
  const modules = new Set();
  const { Module, Memory, Instance } = WebAssembly;
  vi.resetModules();
  const [core, { simulate, solve }] = [await import("@nomata/core"), await import("../src/index.ts")];
  vi.stubGlobal("WebAssembly", {
    Memory,
    Module: isAllowed
      ? Module
      : class {
          constructor() {
            throw new WebAssembly.CompileError("Refused.");
          }
        },
    CompileError: WebAssembly.CompileError,
    Instance: class extends Instance {
      constructor(module, imports) {
        super(module, imports);
        modules.add(module);
      }
    },
  });
  const [steady, dynamic] = [tube(core, "steady"), tube(core, "dynamic")];
  const runs = [{ rtol: 1e-6 }, { rtol: 1e-6 }, { method: "radau" }, { rtol: 1e-3, atol: 1e-9 }].map((options) => {
    const { final, statistics } = simulate(dynamic.model, { until: core.q(1, "s"), ...options });
    return { ...statistics, seconds: 0, values: dynamic.unknowns.map((x) => final.value(x).si) };
  });
  const result = solve(steady.model);
  vi.unstubAllGlobals();
  return { modules: modules.size, runs, values: steady.unknowns.map((x) => result.value(x).si) };
}

it("gives the same answers, to the last bit, where a policy forbids WebAssembly", async () => {
  const [allowed, forbidden] = [await answers(true), await answers(false)];
  // The LU, Newton's method and the integrator.
  expect(allowed.modules).toBe(3);
  expect(forbidden).toEqual({ ...allowed, modules: 0 });
  expect(allowed.runs[1]).toEqual(allowed.runs[0]);
});
