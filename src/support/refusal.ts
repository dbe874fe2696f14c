/** What kind of input was refused. Programs and the page go by this, and never by the words. */
export type RefusalCode =
  | "refused"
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
  advice?: string;
}

/** A change of settings that deals with a finding: a button in the page, and flags on the command line. */
export interface Fix<Changes = Facts> {
  label: string;
  changes: Changes;
}

export interface RefusalDetails {
  code?: RefusalCode;
  facts?: Facts;
  fix?: Fix;
}

/** Input that cannot be used. The message is the finding and then the remedy, in plain words. */
export class Refusal extends Error {
  override name = "Refusal";
  readonly code: RefusalCode;
  readonly finding: string;
  readonly remedy: string;
  readonly facts: Facts;
  readonly fix?: Fix;

  constructor(finding: string, remedy: string, { code = "refused", facts = {}, fix }: RefusalDetails = {}) {
    super(`${finding} ${remedy}`);
    this.code = code;
    this.finding = finding;
    this.remedy = remedy;
    this.facts = facts;
    this.fix = fix;
  }
}

export const refusal = (
  code: RefusalCode,
  finding: string,
  remedy: string,
  details: Omit<RefusalDetails, "code"> = {},
): Refusal => new Refusal(finding, remedy, { code, ...details });

export type RefusalData = Omit<Refusal, "name" | "stack" | "cause">;

/** A refusal as plain data, for JSON and for leaving a worker. */
export const refusalData = ({ code, message, finding, remedy, facts, fix }: Refusal): RefusalData => ({
  code,
  message,
  finding,
  remedy,
  facts,
  fix,
});
