/** In J/(mol K). */
export const R = 8.31446261815324;
/** The state of the databank's formation properties. */
export const standard = { T: 298.15, P: 1e5 } as const;
/** The vapour pressure of a non-condensable component, in Pa: so high that what dissolves is lost in rounding. */
export const nonCondensablePressure = 1e22;
