// The gateway serves uPlot from its webjar as uplot.js, beside the dashboard's own modules.
export { default } from "uplot";
