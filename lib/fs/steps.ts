// Each operation is written once, as a generator of steps; the two runners make its sync and async forms.

/** One thing to wait for, in both forms. */
export interface Step<T = unknown> {
  sync(): T;
  async(): Promise<T>;
}

/** An operation that ends with a `T`. */
export type Steps<T> = Generator<Step, T, unknown>;

/** A call that is quick enough to have no async form. */
export function atOnce<T>(call: () => T): Step<T> {
  return { sync: call, async: async () => call() };
}

/** Inside an operation, `yield* perform(step)` gives the step's result or throws its error. */
export function* perform<T>(step: Step<T>): Steps<T> {
  return (yield step) as T;
}

export function runSync<T>(steps: Steps<T>): T {
  const take = (step: Step): IteratorResult<Step, T> => {
    let result: unknown;
    try {
      result = step.sync();
    } catch (error) {
      return steps.throw(error);
    }
    return steps.next(result);
  };
  let state = steps.next();
  while (state.done !== true) state = take(state.value);
  return state.value;
}

export async function run<T>(steps: Steps<T>): Promise<T> {
  let state = steps.next();
  while (state.done !== true) {
    state = await state.value.async().then(
      (result) => steps.next(result),
      (error) => steps.throw(error),
    );
  }
  return state.value;
}
