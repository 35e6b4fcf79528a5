/** IAPWS-95: the Helmholtz energy over RT in delta = rho / rho_c and tau = T_c / T, and the properties that follow. */
import type { Point } from "../helmholtz/substance.ts";
import {
  critical,
  criticalShape,
  criticalTerms,
  einsteinTerms,
  gaussianTerms,
  idealTerms,
  powerTerms,
  R,
} from "./coefficients.ts";

/** A function and its derivatives, each times its variables: `dt` is delta tau d2(phi)/d(delta)d(tau). */
export type Residual = Record<"phi" | "d" | "dd" | "t" | "tt" | "dt", number>;

const deltaTo = /* @__PURE__ */ new Float64Array(16);
const tauTo = /* @__PURE__ */ new Float64Array(51);
const decay = /* @__PURE__ */ new Float64Array(7);

/** Adds a term f(delta) g(tau), given its logarithmic derivatives `d` and `t` and theirs in turn. */
function addProduct(sum: Residual, term: number, d: number, dByLog: number, t: number, tByLog: number): void {
  sum.phi += term;
  sum.d += term * d;
  sum.dd += term * (d * (d - 1) + dByLog);
  sum.t += term * t;
  sum.tt += term * (t * (t - 1) + tByLog);
  sum.dt += term * d * t;
}

export function residualOf(delta: number, tau: number): Residual {
  const sum = { phi: 0, d: 0, dd: 0, t: 0, tt: 0, dt: 0 };
  deltaTo[0] = tauTo[0] = decay[0] = 1;
  for (let k = 1; k < deltaTo.length; k++) deltaTo[k] = deltaTo[k - 1] * delta;
  for (let k = 1; k < tauTo.length; k++) tauTo[k] = tauTo[k - 1] * tau;
  for (let c = 1; c < decay.length; c++) decay[c] = Math.exp(-deltaTo[c]);
  const logTau = Math.log(tau);
  for (const { c, d, t, n } of powerTerms) {
    const term = n * deltaTo[d] * (c === 0 ? Math.exp(t * logTau) : tauTo[t | 0]) * decay[c];
    addProduct(sum, term, d - c * deltaTo[c], -c * c * deltaTo[c], t, 0);
  }
  for (const { t, n, beta, gamma } of gaussianTerms) {
    const term = n * deltaTo[3] * tauTo[t] * Math.exp(-20 * (delta - 1) ** 2 - beta * (tau - gamma) ** 2);
    const [byDelta, byTau] = [3 - 40 * delta * (delta - 1), t - 2 * beta * tau * (tau - gamma)];
    addProduct(sum, term, byDelta, -40 * delta * (2 * delta - 1), byTau, -2 * beta * tau * (2 * tau - gamma));
  }
  addCriticalTerms(sum, delta, tau);
  return sum;
}

/** Beyond this exponent the critical terms are far below rounding. */
const negligibleExponent = 60;

function addCriticalTerms(sum: Residual, delta: number, tau: number): void {
  const { a, A, B, beta } = criticalShape;
  const x = delta - 1 || Number.EPSILON; // the terms are singular at the critical point itself
  const y = tau - 1;
  if (criticalTerms[0].C * x * x + criticalTerms[0].D * y * y > negligibleExponent) return;
  const [bend, wall] = [A * Math.abs(x) ** (1 / beta), B * Math.abs(x) ** (2 * a)];
  const theta = bend - y;
  const thetaByX = bend / (beta * x);
  const Delta = theta * theta + wall;
  // The derivatives of log(Delta).
  const Lx = (2 * theta * thetaByX + (2 * a * wall) / x) / Delta;
  const Ly = (-2 * theta) / Delta;
  const DeltaByXX = 2 * thetaByX * (thetaByX + (theta * (1 / beta - 1)) / x) + (2 * a * (2 * a - 1) * wall) / (x * x);
  const [Lxx, Lyy, Lxy] = [DeltaByXX / Delta - Lx * Lx, 2 / Delta - Ly * Ly, (-2 * thetaByX) / Delta - Lx * Ly];
  for (const { b, n, C, D } of criticalTerms) {
    const term = n * Delta ** b * delta * Math.exp(-C * x * x - D * y * y);
    const [d, t] = [delta * (b * Lx - 2 * C * x), tau * (b * Ly - 2 * D * y)];
    addProduct(sum, term, 1 + d, d + delta * delta * (b * Lxx - 2 * C), t, t + tau * tau * (b * Lyy - 2 * D));
    sum.dt += term * delta * tau * b * Lxy;
  }
}

/** Water at a temperature and molar density, as one phase. */
export function waterAt(T: number, rho: number): Point {
  const [delta, tau] = [rho / critical.rho, critical.T / T];
  const { phi, d, dd, t, tt, dt } = residualOf(delta, tau);
  let ideal = Math.log(delta) + idealTerms[0] + idealTerms[1] * tau + idealTerms[2] * Math.log(tau);
  let idealT = idealTerms[1] * tau + idealTerms[2];
  let idealTT = -idealTerms[2];
  for (const { n, gamma } of einsteinTerms) {
    const x = gamma * tau;
    const e = Math.exp(-x);
    ideal += n * Math.log(1 - e);
    idealT += (n * x * e) / (1 - e);
    idealTT -= n * e * (x / (1 - e)) ** 2;
  }
  return {
    T,
    rho,
    P: rho * R * T * (1 + d),
    h: R * T * (1 + idealT + t + d),
    s: R * (idealT + t - ideal - phi),
    cv: -R * (idealTT + tt),
    PByT: rho * R * (1 + d - dt),
    // Zero at the critical point, where rounding must not turn its sign.
    PByRho: R * T * (Math.abs(1 + 2 * d + dd) < 1e-13 ? 1e-13 : 1 + 2 * d + dd),
  };
}
