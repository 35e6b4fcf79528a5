/** In J/(mol K). */
export const R = 8.31446261815324;
/** The state of the databank's formation properties. */
export const standard = { T: 298.15, P: 1e5 } as const;
