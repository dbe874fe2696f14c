import { type ReactNode, useState } from "react";
import type { ColumnInfo } from "../../engine/inspect/inspection.ts";
import { OPERATORS, type TestOperator } from "../../prepare/rows/rowTests.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { optionsOf, Select } from "../controls/Choice.tsx";
import { Icon } from "../controls/Icon.tsx";
import { TextRow } from "../controls/TextField.tsx";

interface Props {
  columns: ColumnInfo[];
  scenario: Scenario;
  change(changes: Partial<Scenario>): void;
}

const ACTIONS = { keep: "Keep", drop: "Drop" };
type Action = keyof typeof ACTIONS;

/** The tests that keep or drop rows, and a form for one more. */
export function RowChoice({ columns, scenario, change }: Props): ReactNode {
  const [{ name, operator, value }, setTest] = useState({ name: "", operator: "=" as TestOperator, value: "" });
  const column = columns.find((known) => known.name === name);
  const set = (action: Action, tests: string[]): void => change({ [action]: tests.length > 0 ? tests : undefined });
  const add = (action: Action): void => {
    set(action, [...new Set([...(scenario[action] ?? []), `${name}${operator}${value.trim()}`])]);
    setTest({ name: "", operator: "=", value: "" });
  };
  const setValue = (text: string): void => setTest({ name, operator, value: text });
  return (
    <section className="card stack tight">
      <h3>Rows to use</h3>
      {optionsOf(ACTIONS).flatMap(([action, verb]) =>
        scenario[action]?.map((test, at, tests) => (
          <div key={`${action} ${at}`} className="row-test">
            <span>
              {verb} <b>{test}</b>
            </span>
            <button
              className="icon"
              aria-label={`Undo: ${verb} ${test}`}
              onClick={() => set(action, tests.toSpliced(at, 1))}
            >
              <Icon name="close" />
            </button>
          </div>
        )),
      )}
      <Select
        label="Choose rows by"
        value={name}
        options={[["", "a column…"], ...columns.map((one) => [one.name, one.name] as const)]}
        onChange={(next) => setTest({ name: next, operator: "=", value: "" })}
      />
      {column && (
        <>
          <Select
            label="Where it"
            value={operator}
            options={optionsOf<TestOperator>(OPERATORS).filter(([sign]) => column.numeric || !/[<>]/.test(sign))}
            onChange={(next) => setTest({ name, operator: next, value })}
          />
          {column.levels && !/[<>]/.test(operator) ? (
            <Select
              label="This value"
              value={value}
              options={column.levels.map((level) => [level, level])}
              onChange={setValue}
            />
          ) : (
            <TextRow label="This value" value={value} onText={setValue} />
          )}
          <div className="row">
            {optionsOf(ACTIONS).map(([action, verb]) => (
              <button key={action} disabled={value.trim() === ""} onClick={() => add(action)}>
                {verb} those rows
              </button>
            ))}
          </div>
        </>
      )}
    </section>
  );
}
