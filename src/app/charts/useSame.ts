import { useMemo } from "react";

/** The same object for the same plain data. recharts recomputes a whole chart for any new one. */
export function useSame<T>(value: T): T {
  const text = JSON.stringify({ value });
  return useMemo(() => (JSON.parse(text) as { value: T }).value, [text]);
}
