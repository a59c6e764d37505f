/** `make`, put off until its result is first needed, so that importing stays quick. */
export function lazy<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

const MOST_KEYS = 256;
const LONGEST_KEY = 128;

/** `make`, remembering recent results. Both their number and the keys' length are bounded, as they may come from users. */
export function memoized<T>(make: (key: string) => T): (key: string) => T {
  const recent = new Map<string, T>();
  return (key) => {
    let made = recent.get(key);
    if (made === undefined) {
      made = make(key);
      if (recent.size >= MOST_KEYS) recent.clear();
      if (key.length <= LONGEST_KEY) recent.set(key, made);
    }
    return made;
  };
}
