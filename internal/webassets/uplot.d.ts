// Pages load uPlot as a classic script, which defines the global `uPlot`.
// Name its types in JSDoc as `import("uplot").Options` and so on.
export {};

declare global {
  const uPlot: typeof import("uplot");
}
