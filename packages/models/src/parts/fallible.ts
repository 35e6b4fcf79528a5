import { type Dimension, Expr, external, PropertyError, type Quantity } from "@nomata/core";
import type { Call } from "@nomata/core/internal";

/**
 * An output of a flash, or `otherwise` where the fluid has no such state: a dew point above the critical pressure,
 * or a temperature outside its range.
 */
export function orElse<D extends Dimension>(output: Expr<D>, otherwise: Quantity<D>): Expr<D> {
  const { definition, inputs } = output.node.source as Call;
  const index = output.node.value;
  const outputs = external(
    {
      ...definition,
      create() {
        const procedure = definition.create();
        let exists = false;
        return {
          evaluate(point, values) {
            try {
              procedure.evaluate(point, values);
              exists = Number.isFinite(values[index]);
            } catch (error) {
              if (!(error instanceof PropertyError)) throw error;
              exists = false;
            }
            if (!exists) values.fill(otherwise.si);
          },
          differentiate(jacobian) {
            if (exists) procedure.differentiate(jacobian);
          },
        };
      },
    },
    inputs.map((node) => new Expr(node, "dimensionless")),
  );
  return outputs[index] as Expr<D>;
}
