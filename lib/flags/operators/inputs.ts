// Reading an input, which may be a list.

function isList(input: unknown): input is Iterable<unknown> {
  return Array.isArray(input) || input instanceof Set;
}

/** Makes the function that gives the bits of an input: one item, or a list or `Set` of items, which may be nested. */
export function makeInputReader<B>(
  none: B,
  or: (a: B, b: B) => B,
  checkItem: (item: unknown) => B,
): (input: unknown) => B {
  const checkList = (outermost: Iterable<unknown>): B => {
    let mask = none;
    let nested: Set<Iterable<unknown>> | undefined;
    const take = (list: Iterable<unknown>): void => {
      for (const item of list) {
        if (isList(item)) nested = (nested ?? new Set()).add(item);
        else mask = or(mask, checkItem(item));
      }
    };
    take(outermost);
    // A Set visits what is added on the way, once each, so no depth overflows the stack and no cycle is endless.
    if (nested) for (const list of nested) take(list);
    return mask;
  };
  return (input) => (isList(input) ? checkList(input) : checkItem(input));
}
