import type { ColumnInfo } from "../../engine/inspect/inspection.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { useQuery } from "../store/queries.ts";

/** The customers' columns, once they are known. Pass `wanted = false` to leave the engine to more urgent work. */
export function useColumns({ source, seed }: Scenario, wanted = true): ColumnInfo[] {
  const { value, current } = useQuery("inspect", wanted ? { source, seed } : undefined);
  // Simulated customers always have the same columns, so those of an earlier draw will do meanwhile.
  const usable = current || (source.kind === "synthetic" && value?.dialect.format === "generated");
  const columns = (usable && value?.columns) || [];
  // Their column s is only the group as a number.
  return source.kind === "synthetic" ? columns.filter(({ name }) => name !== "s") : columns;
}

/** What the page calls a column of simulated customers. */
export const columnTitle = (name: string): string => (name === "x" ? "keenness" : name);
