export {
  ConnectionError,
  DimensionError,
  NomataError,
  PropertyError,
  SpecificationError,
  StructureError,
} from "./errors.ts";
export type { ExternalFunction, Procedure } from "./expressions/call.ts";
export type { Constraint } from "./expressions/constraint.ts";
export { Expr, type Operand } from "./expressions/expr.ts";
export { external } from "./expressions/external.ts";
export { withFallback } from "./expressions/fallback.ts";
export { type Curve, interpolate } from "./expressions/interpolate.ts";
export type { Scalar } from "./expressions/scalar.ts";
export { select } from "./expressions/select.ts";
export { sum } from "./expressions/sum.ts";
export type { EnergyConnection, Terminal } from "./flowsheets/energy/terminal.ts";
export { Flowsheet } from "./flowsheets/flowsheet.ts";
export type { LiveStream } from "./flowsheets/live-stream.ts";
export type { Module, ModuleBuilder } from "./flowsheets/module.ts";
export type { Plant } from "./flowsheets/plant.ts";
export { type Basis, type Port, port, requireFluid } from "./flowsheets/port.ts";
export type { Relation, StatedSpecification } from "./flowsheets/specifications/stated.ts";
export { Unit, type UnitDefinition } from "./flowsheets/unit.ts";
export type { Inspection, UnitModel, ValueReader } from "./flowsheets/unit-model.ts";
export type { Equilibrium, EquilibriumPhase } from "./fluids/equilibrium.ts";
export type { Fluid, PhaseExpressions } from "./fluids/fluid.ts";
export type { FluidDescription } from "./fluids/fluid-description.ts";
export type { FluidState, PerComponent, PhaseState } from "./fluids/fluid-state.ts";
export type { Phase } from "./fluids/property-method.ts";
export { checkLimits, reportIteration } from "./limits.ts";
export { Balance } from "./models/balance.ts";
export type { ComponentBalance, EnergyBalance, Equation, MassBalance, MomentumBalance } from "./models/equation.ts";
export { EquationSystem } from "./models/equation-system.ts";
export type { Dynamic, Steady } from "./models/mode.ts";
export { Model } from "./models/model.ts";
export { VariableRegistry } from "./models/registry.ts";
export { ResidualFunction } from "./models/residual-function.ts";
export type { Algebraic, Differential, Parameter, Var } from "./models/variable.ts";
export type { Link, LocalState } from "./networks/link.ts";
export { Network, type NetworkLink } from "./networks/network.ts";
export { type Contents, type Inflow, NetworkNode, type Nozzle } from "./networks/node.ts";
export { type Free, free } from "./options/free.ts";
export type { Dimension, Product, Quotient } from "./quantities/dimension.ts";
export { leastFlow } from "./quantities/least-flow.ts";
export type * from "./quantities/names.ts";
export { gasConstant, type Quantity, q } from "./quantities/quantity.ts";
export type { Result, Warning } from "./results/result.ts";
export type { Snapshot } from "./results/snapshot.ts";
export type { StreamState } from "./results/stream-state.ts";
export { Stream } from "./streams/stream.ts";
export type { Fault } from "./structure/fault.ts";
