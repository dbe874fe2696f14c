/** A piece of SQL: text, with other pieces in the gaps. */
export interface Fragment {
  parts: (string | Fragment)[];
  /** What its column is called, if it gets one. */
  name?: string;
  /** Whether it reads the user's table, which only the first step can. */
  source?: boolean;
  /** Gives it a column even if it is used only once. */
  apart?: boolean;
}

/** No name or label is printed with a NUL in it, so a NUL can mark where an argument goes. */
const GAP = "\0";

/** Nor with any other control character but a line feed, so this can mark a line break that is to be indented. */
export const BREAK = "\r";

/** A CASE with a line for each of its `condition THEN value`. */
export const cases = (branches: readonly string[], otherwise?: string): string =>
  [
    "CASE",
    ...branches.map((own) => `  WHEN ${own.replaceAll(BREAK, `${BREAK}  `)}`),
    ...(otherwise ? [`  ELSE ${otherwise.replaceAll(BREAK, `${BREAK}  `)}`] : []),
    "END",
  ].join(BREAK);

export function fragment(args: Fragment[], print: (...args: string[]) => string, name?: string): Fragment {
  const pieces = print(...args.map((_, at) => `${GAP}${at}${GAP}`)).split(GAP);
  return { parts: pieces.map((piece, at) => (at % 2 === 0 ? piece : args[Number(piece)])), name };
}
