export { fitPlot } from "./plots/fit-plot.ts";
export { binaryPlot, envelopePlot } from "./plots/phase-plots.ts";
export { profilePlot } from "./plots/profile-plot.ts";
export { sweepPlot } from "./plots/sweep-plot.ts";
export { trajectoryPlot } from "./plots/trajectory-plot.ts";
