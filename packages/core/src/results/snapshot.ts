import { refuseExtraButIndex } from "../arguments.ts";
import { SpecificationError } from "../errors.ts";
import { evaluate, evaluatorAt, type KnownCalls, type Leaves } from "../expressions/evaluate.ts";
import { Expr, exprOf } from "../expressions/expr.ts";
import { senseOf } from "../expressions/sense.ts";
import type { Assembly, PlacedStream } from "../flowsheets/assemble.ts";
import { handlesNamed, streamNamed } from "../flowsheets/lookup.ts";
import type {
  BasisAt,
  ComponentsAt,
  StreamName,
  UnitName,
  UnitNamed,
  UnknownUnits,
  ValidStream,
  ValidUnit,
} from "../flowsheets/plant.ts";
import type { HandlesOf } from "../flowsheets/unit.ts";
import type { FluidState } from "../fluids/fluid-state.ts";
import type { Problem } from "../models/problem.ts";
import { Var } from "../models/variable.ts";
import type { Dimension } from "../quantities/dimension.ts";
import { Quantity } from "../quantities/quantity.ts";
import { type SavedResult, type SavedState, saveResult, saveState } from "./saved-result.ts";
import { flashStream, type StreamFlash } from "./stream-flash.ts";
import { type StreamState, streamState } from "./stream-state.ts";

/** Handles with a quantity in place of each expression. */
export type Values<Handles> =
  Handles extends Expr<infer D> ? Quantity<D> : { readonly [Key in keyof Handles]: Values<Handles[Key]> };

/** The numbers behind a snapshot, by registry index. At steady state there are no derivatives and no time. */
export interface Point {
  readonly values: Float64Array;
  readonly derivatives?: Float64Array;
  readonly time?: number;
}

/** A model or a plant at one state. It never changes, whatever is set or solved later. */
export class Snapshot<out Units = UnknownUnits> {
  /** @internal */
  readonly problem: Problem;
  /** @internal */
  readonly point: Point;
  /** For the compiler only. */
  declare readonly "~types"?: { readonly units: Units };
  readonly #calls: KnownCalls = new Map();
  readonly #flashes = new Map<PlacedStream, StreamFlash>();
  /** Undefined while a stream's state is being made, which ends the search of an empty loop for a nominal state. */
  readonly #streams = new Map<PlacedStream, StreamState | undefined>();

  /** @internal */
  constructor(problem: Problem, point: Point) {
    this.problem = problem;
    this.point = point;
  }

  /** The value of a variable, or of any expression over the model's variables. */
  value<D extends Dimension>(expression: Expr<D>): Quantity<D> {
    refuseExtraButIndex("value", arguments);
    const given = exprOf(expression);
    return new Quantity(this.siOf(given), given.dimension as D, senseOf(given));
  }

  stream<Has, Name extends StreamName<Has>>(
    this: Snapshot<Has>,
    name: ValidStream<Has, Name>,
  ): StreamState<ComponentsAt<Has, Name>, BasisAt<Has, Name>>;
  stream(name: string): StreamState {
    return this.stateOf(streamNamed(this.#assembly, name));
  }

  /** Every stream of a plant, in the order in which their units were added. */
  get streams(): readonly StreamState[] {
    return this.problem.assembly?.streams.map((stream) => this.stateOf(stream)) ?? [];
  }

  /** The values of a unit's handles. */
  unit<Has, Name extends UnitName<Has>>(
    this: Snapshot<Has>,
    name: ValidUnit<Has, Name>,
  ): Values<HandlesOf<UnitNamed<Has, Name>>>;
  unit(name: string): unknown {
    return this.#valuesOf(handlesNamed(this.#assembly, name));
  }

  /** `JSON.stringify(state)` saves it. The text can start a run or a solve, and `openState` opens it. */
  toJSON(): SavedResult | SavedState {
    const { problem, point } = this;
    return point.time === undefined ? saveResult(problem, point.values) : saveState(problem, point);
  }

  /** @internal */
  siOf({ node }: Expr): number {
    return node.kind === "variable" ? this.#leaves(node) : evaluate([node], this.#leaves, this.#calls)[0];
  }

  /** @internal Reads as `value` does, for a round of checks. It holds on to all that it has computed, so it is not kept. */
  reader(): <D extends Dimension>(expression: Expr<D>) => Quantity<D> {
    const siOf = evaluatorAt(this.#leaves, this.#calls);
    return <D extends Dimension>(expression: Expr<D>) => {
      const given = exprOf(expression);
      return new Quantity(siOf(given.node), given.dimension as D, senseOf(given));
    };
  }

  /** @internal */
  flashOf(stream: PlacedStream): StreamFlash {
    let flash = this.#flashes.get(stream);
    if (!flash) {
      flash = flashStream(stream, this.#leaves, this.#calls);
      this.#flashes.set(stream, flash);
    }
    return flash;
  }

  /** @internal */
  stateOf(stream: PlacedStream): StreamState {
    let state = this.#streams.get(stream);
    if (!state) {
      this.#streams.set(stream, undefined);
      state = streamState(
        stream,
        this.flashOf(stream),
        (of) => this.siOf(of),
        () => this.#nominalState(stream),
      );
      this.#streams.set(stream, state);
    }
    return state;
  }

  /** For an empty stream: an outlet of the same unit that flows, else the unit's own T, else its first inlet. */
  #nominalState({ source }: PlacedStream): Pick<FluidState, "T" | "vaporFraction"> | undefined {
    const flowing = source.outlets.find(({ live }) => this.value(live.flow).si > 0);
    const neighbor = flowing ?? source.inlets[0];
    const isPending = this.#streams.has(neighbor) && !this.#streams.get(neighbor);
    const state = neighbor && !isPending ? this.stateOf(neighbor) : undefined;
    const { T } = source.handles as { readonly T?: unknown };
    if (flowing || !(T instanceof Var) || T.dimension !== "temperature") return state;
    return { T: this.value(T), vaporFraction: state?.vaporFraction ?? 1 };
  }

  get #assembly(): Assembly {
    const { assembly, name } = this.problem;
    if (!assembly) throw new SpecificationError(`${name} is a model, not a flowsheet: it has no units or streams.`);
    return assembly;
  }

  readonly #leaves: Leaves = (leaf) => {
    const { values, derivatives, time } = this.point;
    if (leaf.kind === "time") return time ?? 0;
    const variable = leaf.source as Var;
    const { registry, index } = variable;
    if (registry !== this.problem.registry || index >= values.length) {
      throw new SpecificationError(`${variable.name} is not a variable of the model that was solved.`);
    }
    return leaf.kind === "variable" ? values[index] : (derivatives?.[index] ?? 0);
  };

  #valuesOf(handle: unknown): unknown {
    if (handle instanceof Expr) return this.value(handle);
    if (Array.isArray(handle)) return handle.map((item) => this.#valuesOf(item));
    if (typeof handle !== "object" || handle === null || handle instanceof Quantity) return handle;
    return Object.fromEntries(Object.entries(handle).map(([name, item]) => [name, this.#valuesOf(item)]));
  }
}
