export type PerComponent<C extends string, Value> = { readonly [Name in C]: Value };

const blankRecords = new WeakMap<readonly string[], Record<string, unknown>>();

function blankRecord(components: readonly string[]): Record<string, unknown> {
  if (components.length === 1 && components[0] !== "__proto__") return {};
  // Copying a record of many names is several times faster than building one, and every state is made of them.
  let blank = blankRecords.get(components);
  if (!blank) {
    blank = Object.fromEntries(components.map((name) => [name, undefined]));
    if (Object.isFrozen(components)) blankRecords.set(components, blank);
  }
  return { ...blank };
}

export function perComponent<C extends string, Value>(
  components: readonly C[],
  valueFor: (index: number, name: C) => Value,
): PerComponent<C, Value> {
  const record = blankRecord(components);
  for (let i = 0; i < components.length; i++) record[components[i]] = valueFor(i, components[i]);
  return Object.freeze(record) as PerComponent<C, Value>;
}
