/** Findings that stop the work until they are mended, or until the user goes on despite them. */
export const STOPS = [
  "mixed-currency",
  "choose-one",
  "several-products",
  "suspect-code",
  "outcome-leak",
  "weak-price-effect",
  "most-rows-left-out",
] as const;
export type StopCode = (typeof STOPS)[number];

export const isStop = (code: string): code is StopCode => STOPS.includes(code as StopCode);

/** What kind of input was refused. Programs and the page go by this, and never by the words. */
export type RefusalCode =
  | StopCode
  | "over-limit"
  | "bad-flag"
  | "file-access"
  | "file-missing"
  | "file-type"
  | "file-reading"
  | "file-layout"
  | "no-column"
  | "bad-column"
  | "bad-formula"
  | "bad-test"
  | "no-rows"
  | "bad-groups"
  | "bad-demand"
  | "cannot-fit"
  | "bad-prices"
  | "no-allowed-price"
  | "no-profit"
  | "floor-out-of-reach"
  | "out-of-reach"
  | "settings-conflict"
  | "not-available"
  | "bad-scenario"
  | "bad-plan"
  | "newer-format";

/** The figures and names behind a sentence, as plain data. */
export type Facts = Readonly<Record<string, unknown>>;

/** What was found, and what the user can do about it. A report prints only the finding. */
export interface Remark {
  finding: string;
  remedy?: string;
}

/** What deals with a finding: a button in the page, and flags on the command line. */
export interface Action<Changes = Facts> {
  label: string;
  changes: Changes;
  /** Where no setting can help, the action is to write a price test, and it changes nothing. */
  priceTest?: true;
}

/** The one shape of a warning and of a refusal. */
export interface Finding<Code, Changes = Facts> extends Required<Remark> {
  code: Code;
  /** The finding, then the remedy. */
  message: string;
  /** The figures and names that the words are made from. */
  facts: Facts;
  fixes: Action<Changes>[];
}

export type RefusalData = Finding<RefusalCode>;

/** Input that cannot be used. The message is the finding and then the remedy, in plain words. */
export class Refusal extends Error implements RefusalData {
  override name = "Refusal";
  readonly code: RefusalCode;
  readonly finding: string;
  readonly remedy: string;
  readonly facts: Facts;
  readonly fixes: Action[];

  constructor(
    code: RefusalCode,
    finding: string,
    remedy: string,
    { facts = {}, fixes = [] }: Partial<Pick<RefusalData, "facts" | "fixes">> = {},
  ) {
    super(`${finding} ${remedy}`);
    this.code = code;
    this.finding = finding;
    this.remedy = remedy;
    this.facts = facts;
    this.fixes = fixes;
  }
}

export const refusal = (...parts: ConstructorParameters<typeof Refusal>): Refusal => new Refusal(...parts);

/** A refusal as plain data, for JSON and for leaving a worker. */
export const refusalData = ({ code, message, finding, remedy, facts, fixes }: Refusal): RefusalData => ({
  code,
  message,
  finding,
  remedy,
  facts,
  fixes,
});

/** For work whose refusal is an answer. Any other error, such as a cancellation, is passed on. */
export const unlessRefused = <T>(work: Promise<T>): Promise<T | undefined> =>
  work.catch((error: unknown) => {
    if (error instanceof Refusal) return undefined;
    throw error;
  });
