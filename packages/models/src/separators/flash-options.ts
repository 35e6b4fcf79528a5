import { atMostOne, exactly, excludes, group, needs, number, type Options, perComponent } from "@nomata/core/options";
import { type MolarStream, pressureOptions, thermalOptions } from "../parts/conditions.ts";
import { outflowOption, vesselOptions } from "../parts/vessel.ts";

export const schema = group(
  {
    ...thermalOptions,
    ...pressureOptions,
    /** y / x for every component, to split by in place of the fluid's method, which still gives the enthalpies. */
    K: perComponent(number({ min: 0 })),
    ...vesselOptions,
    /** What is drawn from the liquid, in time. The level then moves. */
    liquidFlow: outflowOption,
    /** What is drawn from the vapour, in time. The pressure then moves, and only starts at `P`. */
    vaporFlow: outflowOption,
  },
  exactly(2, "T", "P", "pressureDrop", "duty", "vaporFraction"),
  atMostOne("P", "pressureDrop"),
  // Given K-values fix the vapour fraction, and say nothing of the pressure.
  excludes("K", "vaporFraction", "volume"),
  { when: "K", keys: ["T", "duty"], counts: [1], phrase: "with K takes exactly 1 of" },
  needs("level", "volume"),
  needs("initial", "volume"),
  needs("liquidFlow", "volume"),
  needs("vaporFlow", "volume", "P"),
  excludes("vaporFlow", "vaporFraction"),
);

export type FlashOptions = Options<typeof schema>;
export type DrumPorts = Readonly<Record<"in" | "vapor" | "liquid", MolarStream>>;
