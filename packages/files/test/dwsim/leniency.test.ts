// What DWSIM accepts and the units do not is repaired, with a note.
import { expect, test } from "vitest";
import { aromatics, solved, stream } from "./rig.ts";

const gases = ["Methane", "Water", "Carbon monoxide", "Carbon dioxide", "Hydrogen"];

/** `coefficients` are in the order of `names`, and the first is the base reactant's. */
const reaction = (coefficients, fields, names = gases) => ({
  ReactionPhase: "Vapor",
  BaseReactant: names[0],
  Compounds: {
    Compound: coefficients.map((nu, i) => ({ "@Name": names[i], "@StoichCoeff": nu, "@DirectOrder": +(i === 0) })),
  },
  ...fields,
});

const reformer = (type, reactions) =>
  solved({
    compounds: gases,
    streams: { feed: stream({ Methane: 1, Water: 3 }, 1000, 1e5, 1) },
    blocks: { R: [type, "feed", "gas liquid", { ReactorOperationMode: "Isothermic" }] },
    reactions,
  });

test("rounded coefficients are balanced, and wrong ones are refused", () => {
  const converting = (coefficients) =>
    reformer("Reactor_Conversion", [reaction(coefficients, { ReactionType: "Conversion", Expression: 50 })]);
  const { at, notes } = converting([-0.33, -0.33, 0.33, 0, 1]);
  expect(at("gas").flows.Hydrogen.si).toBeCloseTo(1.5, 8);
  expect(notes).toContain("repaired reaction 0");
  expect(converting([-1, -1, 1, 0, 3]).notes).not.toContain("repaired reaction 0");
  expect(() => converting([-1, -1, 1, 0, 2])).toThrow(/does not balance H/);
});

test("an equilibrium that is a sum of others adds nothing", () => {
  const reactions = [
    [[-1, -1, 1, 0, 3], 26],
    [[0, -1, -1, 1, 1], 1.4],
    [[-1, -2, 0, 1, 4], 36],
  ].map(([nu, K]) =>
    reaction(nu, {
      ReactionType: "Equilibrium",
      ReactionBasis: "Fugacity",
      KExprType: "Constant",
      ConstantKeqValue: K,
    }),
  );
  const [two, three] = [reactions.slice(0, 2), reactions].map((each) => reformer("Reactor_Equilibrium", each));
  expect(three.at("gas").flow.si).toBeCloseTo(two.at("gas").flow.si, 9);
  expect([two, three].map(({ notes }) => notes.includes("repaired R"))).toEqual([false, true]);
});

test("a tank's stored outlet chooses among its steady states, and sets no value", () => {
  const names = ["Carbon monoxide", "Water", "Carbon dioxide", "Hydrogen"];
  const rate = { ReactionType: "Kinetic", ReactionBasis: "MolarConc", A_Forward: 1e9, E_Forward: 120_000 };
  const tankAt = (T) =>
    solved({
      compounds: names,
      streams: { feed: stream({ "Carbon monoxide": 1, Water: 2 }, 450, 1e5, 1), out: stream({ Water: 3 }, T, 1e5, 1) },
      blocks: { R: ["Reactor_CSTR", "feed", "out", { ReactorOperationMode: "Adiabatic", Volume: 1 }] },
      reactions: [reaction([-1, -1, 1, 1], rate, names)],
    });
  const [cold, hot, hotter] = [455, 800, 900].map(tankAt);
  expect(cold.at("out").T.si).toBeLessThan(451);
  expect(hot.at("out").flows.Hydrogen.si).toBeGreaterThan(0.9);
  expect(hotter.at("out").T.si).toBeCloseTo(hot.at("out").T.si, 6);
  expect([cold, hot].map(({ notes }) => notes.includes("left-open R"))).toEqual([false, true]);
});

test("a loose stream that has no state does not stop the plant", () => {
  const { at, notes } = solved({
    ...aromatics,
    packages: [{ Type: "PengRobinson" }],
    streams: {
      ...aromatics.streams,
      loose: stream({ Benzene: 1 }, 700, 1e8, 0.5, { SpecType: "Pressure_and_VaporFraction" }),
    },
    blocks: { V: ["Valve", "feed", "out", { CalcMode: "DeltaP", DeltaP: 1000 }] },
  });
  expect(at("out").P.si).toBeCloseTo(99_000, 6);
  expect(notes).toContain("left-out loose");
});

function column(top, bottom) {
  const role = (StreamID, StreamBehavior, AssociatedStage) => ({ StreamID, StreamBehavior, AssociatedStage });
  const fields = {
    Stages: { Stage: Array.from({ length: 10 }, (_, j) => ({ Name: `${j}`, P: 1e5 })) },
    RefluxRatio: 3,
    MaterialStreams: {
      MaterialStream: [role("feed", "Feed", "4"), role("top", "Distillate"), role("low", "BottomsLiquid")],
    },
    Specs: {
      Spec: [
        { "@ID": "C", ...top },
        { "@ID": "R", ...bottom },
      ],
    },
  };
  const feed = stream({ Benzene: 40, Toluene: 60 }, 368, 1e5, 0, { SpecType: "Pressure_and_VaporFraction" });
  return solved({ ...aromatics, streams: { feed }, blocks: { C: ["DistillationColumn", "feed", "top low", fields] } });
}

test("a column with no reflux is a stripper", () => {
  const { at, notes } = column({ SType: "Stream_Ratio", SpecValue: 0 }, { SType: "Feed_Recovery", SpecValue: 60 });
  // Its overhead is at best in equilibrium with its feed, at a relative volatility of 2.5.
  expect(at("top").composition.Benzene).toBeCloseTo((2.5 * 0.4) / (1 + 1.5 * 0.4), 1);
  expect(notes).toContain("repaired C");
});

test("a compound's recoveries at both ends leave the reflux open", () => {
  const recovery = (SpecValue) => ({ SType: "Component_Recovery", ComponentID: "Benzene", SpecValue });
  const { at, notes } = column(recovery(95), recovery(5));
  expect(at("top").flows.Benzene.si).toBeCloseTo(38, 6);
  expect(notes).toContain("left-open C");
});
