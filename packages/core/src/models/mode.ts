/** Solved for one state in which nothing changes. */
export type Steady = "steady";
/** Simulated in time. */
export type Dynamic = "dynamic";
export type Mode = Steady | Dynamic;
