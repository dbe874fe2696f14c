/** What the page calls a column of simulated customers. */
export const columnTitle = (name: string): string => (name === "x" ? "keenness" : name);
