import { quoted } from "../support/format.ts";
import { refusal } from "../support/refusal.ts";

/** constant + Σ coefficient × reference, where a reference is a column's name or `column=label`. */
export interface Formula {
  constant: number;
  terms: { reference: string; coefficient: number }[];
}

const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_.]*`;
const TOKEN = new RegExp(
  String.raw`\s*(?:(?<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)|(?<name>${NAME})|\[(?<bracketed>(?:[^\]]|\]\])+)\]|(?<symbol>[-−+*×·/()]))`,
  "uy",
);
const SYNONYMS: Record<string, string> = { "−": "-", "×": "*", "·": "*" };
const LONGEST = 2000;

type Token = Formula | string;

const scaled = ({ constant, terms }: Formula, by: (value: number) => number): Formula => ({
  constant: by(constant) + 0,
  terms: terms.map(({ reference, coefficient }) => ({ reference, coefficient: by(coefficient) })),
});

/** Reads `1 + 1.4*x - 0.3*[gender=male] + 2*[net income]`. Nothing is ever evaluated as code. */
export function parseFormula(text: string): Formula {
  const refuse = (cause: string, remedy = "Write it like 1 + 2*x - 0.3*[gender=male] + 2*[net income]."): never => {
    throw refusal("bad-formula", `The formula ${quoted(text)} ${cause}.`, remedy);
  };
  if (text.length > LONGEST) refuse(`is over ${LONGEST} characters long`, "Compute it as a column of the file.");
  const tokens = tokenise(text, (rest) => refuse(`cannot be read from ${quoted(rest)} on`));
  let at = 0;

  function factor(): Formula {
    const token = tokens[at++];
    if (token === undefined) return refuse(tokens.length === 0 ? "is empty" : "ends too soon");
    if (typeof token !== "string") return token;
    if (token === "+") return factor();
    if (token === "-") return scaled(factor(), (value) => -value);
    if (token !== "(") return refuse(`has ${quoted(token)} where a number or a column belongs`);
    const inner = sum();
    return tokens[at++] === ")" ? inner : refuse("has a bracket that is not closed");
  }

  function product(): Formula {
    let left = factor();
    while (tokens[at] === "*" || tokens[at] === "/") {
      const divide = tokens[at++] === "/";
      const right = factor();
      const { constant } = left;
      if (right.terms.length === 0)
        left = scaled(left, (value) => (divide ? value / right.constant : value * right.constant));
      else if (!divide && left.terms.length === 0) left = scaled(right, (value) => constant * value);
      else
        refuse(
          "is not linear",
          "Multiply or divide columns only by numbers, or add the product to the file as a column.",
        );
    }
    return left;
  }

  function sum(): Formula {
    let left = product();
    // The sign is left in place, to be read as the next product's own.
    while (tokens[at] === "+" || tokens[at] === "-") {
      const right = product();
      left = { constant: left.constant + right.constant, terms: [...left.terms, ...right.terms] };
    }
    return left;
  }

  const formula = sum();
  if (at < tokens.length)
    refuse(tokens[at] === ")" ? "closes a bracket that is not open" : "lacks a +, - or * between two parts");
  const numbers = [formula.constant, ...formula.terms.map((term) => term.coefficient)];
  if (!numbers.every(Number.isFinite)) refuse("divides by zero or holds too large a number", "Check its numbers.");
  return formula;
}

function tokenise(text: string, refuse: (rest: string) => never): Token[] {
  const tokens: Token[] = [];
  const end = text.trimEnd().length;
  for (let at = 0; at < end; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const { number, name, bracketed, symbol } = TOKEN.exec(text)?.groups ?? refuse(text.slice(at).trim());
    if (symbol) tokens.push(SYNONYMS[symbol] ?? symbol);
    else if (number) tokens.push({ constant: Number(number), terms: [] });
    else tokens.push({ constant: 0, terms: [{ reference: name ?? bracketed.replaceAll("]]", "]"), coefficient: 1 }] });
  }
  return tokens;
}

/** A column's name as a formula writes it. */
export const referenceTo = (name: string): string =>
  new RegExp(`^${NAME}$`, "u").test(name) ? name : `[${name.replaceAll("]", "]]")}]`;

export function printFormula({ constant, terms }: Formula): string {
  const parts = terms.map(({ reference, coefficient }) => {
    const size = Math.abs(coefficient);
    return `${coefficient < 0 ? "-" : "+"} ${size === 1 ? "" : `${size}*`}${referenceTo(reference)}`;
  });
  return constant === 0 && terms.length > 0 ? parts.join(" ").replace(/^\+ /, "") : [constant, ...parts].join(" ");
}
