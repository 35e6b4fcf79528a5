/**
 * A number-like value. A function written over `Scalar` serves expressions and dual numbers alike.
 *
 * ```ts
 * const arrhenius = <S extends Scalar<S>>(T: S): S => T.pow(-1).mul(-6000).exp().mul(1e7);
 * ```
 */
export interface Scalar<S> {
  add(other: S | number): S;
  sub(other: S | number): S;
  mul(other: S | number): S;
  div(other: S | number): S;
  pow(exponent: S | number): S;
  min(other: S | number): S;
  max(other: S | number): S;
  neg(): S;
  abs(): S;
  sign(): S;
  sqrt(): S;
  exp(): S;
  log(): S;
  sin(): S;
  cos(): S;
  tan(): S;
  asin(): S;
  acos(): S;
  atan(): S;
  sinh(): S;
  cosh(): S;
  tanh(): S;
}
