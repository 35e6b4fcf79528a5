/** The balances round one unit, or round a plant, from its streams and from what its units declare. */
import type { Fluid, ValueReader } from "@nomata/core";
import type { Closure, PlacedUnit } from "@nomata/core/internal";
import { ConvergenceError } from "../errors.ts";

/** The most that any balance may be open, relative to what flows through it. */
const balanceTolerance = 1e-8;
/** Molar masses are rounded, so mass cannot close as tightly as that across a reaction. */
const reactionMassTolerance = 1e-3;
/** A trace is judged against this fraction of the whole, not against itself. */
const traceFloor = 1e-6;
/** Enthalpy can pass through zero, so an energy balance is judged against at least this much for each mole, in J. */
const enthalpyFloor = 1000;

/** A sum of signed terms, and half the sum of their sizes, which is what flows through. */
class Account {
  readonly key: string;
  net = 0;
  gross = 0;

  constructor(key: string) {
    this.key = key;
  }

  add(term: number, floor = 0): void {
    this.net += term;
    this.gross += Math.max(Math.abs(term), floor) / 2;
  }
}

/** Accounts by what they count. */
class Tally {
  readonly #accounts: Account[] = [];
  readonly #byKey = new Map<string, Account>();

  account(key: string): Account {
    if (!this.#byKey.has(key)) this.#byKey.set(key, this.#accounts[this.#accounts.push(new Account(key)) - 1]);
    return this.#byKey.get(key) as Account;
  }

  clear(): void {
    const accounts = this.#accounts;
    for (let i = 0; i < accounts.length; i++) accounts[i].net = accounts[i].gross = 0;
  }

  /** How far the worst account is from closing. If that is past `limit`, it throws what `refusal` makes. */
  close(limit: number, refusal: (key: string, gap: number) => Error): number {
    const accounts = this.#accounts;
    let total = 0;
    for (let i = 0; i < accounts.length; i++) total += accounts[i].gross;
    let worst = 0;
    let worstKey = "";
    for (let i = 0; i < accounts.length; i++) {
      const { key, net, gross } = accounts[i];
      const gap = net === 0 ? 0 : Math.abs(net) / (gross + traceFloor * total);
      if (gap <= worst) continue;
      worst = gap;
      worstKey = key;
    }
    if (worst <= limit) return worst;
    throw refusal(worstKey, worst);
  }
}

/** The accounts to which the flow of one component of a fluid is added. */
interface Postings {
  readonly component: Account;
  readonly molarMass: number;
  /** Undefined if it has no formula. */
  readonly atoms: readonly { readonly element: Account; readonly count: number }[] | undefined;
}

/** It is kept from one solve to the next, so that each account is looked up by its name only once. */
export class Envelope {
  readonly #name: string;
  /** The unit that it surrounds, or none for the plant. */
  readonly #units: readonly string[];
  readonly #components = new Tally();
  readonly #elements = new Tally();
  readonly #masses = new Tally();
  readonly #energies = new Tally();
  readonly #mass = this.#masses.account("mass");
  readonly #energy = this.#energies.account("energy");
  readonly #postings = new Map<Fluid, readonly Postings[]>();
  #knowsElements = true;
  #hasReaction = false;

  constructor(unit?: PlacedUnit) {
    this.#name = unit?.name ?? "the plant";
    this.#units = unit ? [unit.name] : [];
  }

  clear(): this {
    this.#components.clear();
    this.#elements.clear();
    this.#masses.clear();
    this.#energies.clear();
    this.#knowsElements = true;
    this.#hasReaction = false;
    return this;
  }

  /** `molarFlows` starts with one for each component, in SI as `H` is. `sign` is 1 for what enters, and -1 for what leaves. */
  addStream(fluid: Fluid, molarFlows: readonly number[], H: number, sign: number): void {
    const postings = this.#postings.get(fluid) ?? this.#postingsOf(fluid);
    let molarFlow = 0;
    let massFlow = 0;
    for (let i = 0; i < postings.length; i++) {
      const flow = sign * molarFlows[i];
      if (flow === 0) continue;
      const { component, molarMass, atoms } = postings[i];
      molarFlow += flow;
      massFlow += flow * molarMass;
      component.add(flow);
      if (!atoms) this.#knowsElements = false;
      else for (let k = 0; k < atoms.length; k++) atoms[k].element.add(flow * atoms[k].count);
    }
    this.#mass.add(massFlow);
    this.#energy.add(sign * H, enthalpyFloor * Math.abs(molarFlow));
  }

  /** Adds the heat, work, material and reactions that a unit declares. */
  addUnit({ model: { ledger } }: PlacedUnit, value: ValueReader): void {
    for (const rate of ledger.energy) this.#energy.add(value(rate).si);
    for (const { fluid, molarFlows, H } of ledger.intakes) {
      const flows = fluid.components.map((name) => value(molarFlows[name]).si);
      this.addStream(fluid, flows, value(H).si, 1);
    }
    for (const [component, rate] of ledger.generation) this.#components.account(component).add(value(rate).si);
    this.#knowsElements &&= ledger.conservesElements;
    this.#hasReaction ||= ledger.generation.length > 0;
  }

  /** Throws if a balance is open. */
  close(): Closure {
    const units = this.#units;
    const refusal = (hint: string) => (key: string, gap: number) => {
      const open = `The ${key} balance of ${this.#name} is open by ${gap.toExponential(1)} of its flow.`;
      return new ConvergenceError(open + (units.length > 0 ? hint : ""), { units });
    };
    const massTolerance = this.#hasReaction ? reactionMassTolerance : balanceTolerance;
    return {
      components: this.#components.close(
        balanceTolerance,
        refusal(" A unit that makes or consumes a component declares it with model.generates."),
      ),
      elements: this.#knowsElements
        ? this.#elements.close(balanceTolerance, refusal(""))
        : this.#masses.close(massTolerance, refusal("")),
      energy: this.#energies.close(
        balanceTolerance,
        refusal(" A unit that takes in heat or work declares it with model.receivesEnergy."),
      ),
    };
  }

  #postingsOf(fluid: Fluid): Postings[] {
    const postings = fluid.propertyMethod.species.map(({ elements, molarMass }, i) => ({
      component: this.#components.account(fluid.components[i]),
      molarMass,
      atoms:
        elements && Object.entries(elements).map(([name, count]) => ({ element: this.#elements.account(name), count })),
    }));
    this.#postings.set(fluid, postings);
    return postings;
  }
}
