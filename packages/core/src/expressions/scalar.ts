/**
 * A number-like value. A function written over `Scalar` serves expressions and dual numbers alike.
 *
 * ```ts
 * const arrhenius = <S extends Scalar<S>>(T: S): S => T.pow(-1).mul(-6000).exp().mul(1e7);
 * ```
 *
 * A variable is not its own kind of scalar, since a sum of variables is not a variable. Pass `T.si`, its plain number.
 */
export interface Scalar<S> {
  add(this: S, other: S | number): S;
  sub(this: S, other: S | number): S;
  mul(this: S, other: S | number): S;
  div(this: S, other: S | number): S;
  pow(this: S, exponent: S | number): S;
  min(this: S, other: S | number): S;
  max(this: S, other: S | number): S;
  neg(this: S): S;
  abs(this: S): S;
  sign(this: S): S;
  sqrt(this: S): S;
  exp(this: S): S;
  log(this: S): S;
  sin(this: S): S;
  cos(this: S): S;
  tan(this: S): S;
  asin(this: S): S;
  acos(this: S): S;
  atan(this: S): S;
  sinh(this: S): S;
  cosh(this: S): S;
  tanh(this: S): S;
}
