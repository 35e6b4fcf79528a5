import { type Dimension, Expr, external, PropertyError, type Quantity } from "@nomata/core";
import type { Call } from "@nomata/core/internal";

/**
 * An output of a flash, or `otherwise` where the fluid has no such state: a dew point above the critical pressure,
 * or a temperature outside its range. Finding that out is slow, so where `isWanted` is 0 the state is not sought.
 */
export function orElse<D extends Dimension>(
  output: Expr<D>,
  otherwise: Quantity<D>,
  isWanted: Expr<"dimensionless"> | 1 = 1,
): Expr<D> {
  const { definition, inputs } = output.node.source as Call;
  const index = output.node.value;
  const count = inputs.length;
  const outputs = external(
    {
      ...definition,
      create() {
        const procedure = definition.create();
        const slopes = new Float64Array(definition.outputs.length * count);
        let exists = false;
        return {
          evaluate(point, values) {
            try {
              exists = point[count] !== 0;
              if (exists) procedure.evaluate(point.subarray(0, count), values);
              exists &&= Number.isFinite(values[index]);
            } catch (error) {
              if (!(error instanceof PropertyError)) throw error;
              exists = false;
            }
            if (!exists) values.fill(otherwise.si);
          },
          differentiate(jacobian) {
            if (!exists) return;
            procedure.differentiate(slopes.fill(0));
            jacobian.set(slopes.subarray(index * count, (index + 1) * count), index * (count + 1));
          },
        };
      },
    },
    [...inputs.map((node) => new Expr(node, "dimensionless")), isWanted],
  );
  return outputs[index] as Expr<D>;
}
