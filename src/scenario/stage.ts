import { type Scenario, scenarioSchema } from "./schema.ts";

export type Setting = keyof Scenario;
export const ALL_SETTINGS = Object.keys(scenarioSchema.shape) as Setting[];

/** Every setting but these, so that a new one is read until it is named here. */
export const allBut = <const Unread extends Setting>(...unread: Unread[]): Exclude<Setting, Unread>[] =>
  ALL_SETTINGS.filter((name): name is Exclude<Setting, Unread> => !unread.includes(name as Unread));

/**
 * A step whose last few values are remembered for as long as its `owner`, the value of the step before, lives.
 * `build` is given only the settings that it `reads`, and those are the key, so it cannot give a stale answer.
 * What follows the settings, such as a checkpoint, must not change the value.
 */
export function stage<Owner extends object, const Read extends Setting, Tools extends unknown[], Value>(
  { reads, keep = 1 }: { reads: readonly Read[]; keep?: number },
  build: (owner: Owner, settings: Pick<Scenario, Read>, ...tools: Tools) => Value | Promise<Value>,
): (owner: Owner, scenario: Pick<Scenario, Read>, ...tools: Tools) => Promise<Value> {
  const kept = new WeakMap<Owner, Map<string, Value>>();
  return async (owner, scenario, ...tools) => {
    const values = kept.get(owner) ?? kept.set(owner, new Map()).get(owner)!;
    const settings = {} as Pick<Scenario, Read>;
    for (const name of reads) if (scenario[name] !== undefined) settings[name] = scenario[name];
    const key = JSON.stringify(settings);
    const known = values.get(key);
    values.delete(key);
    // Room is made first, so that an old million-row value and its successor are never both in memory.
    for (const oldest of values.keys()) if (values.size >= keep) values.delete(oldest);
    const value = known ?? (await build(owner, settings, ...tools));
    values.set(key, value);
    return value;
  };
}
