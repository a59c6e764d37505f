// Each operation is written once, as a generator of steps; the two runners make its sync and async forms.

/** One thing to wait for, in both forms. */
export interface Step<T = unknown> {
  sync(): T;
  async(): Promise<T>;
}

/** An operation that ends with a `T`. */
export type Steps<T> = Generator<Step, T, unknown>;

/** Inside an operation, `yield* perform(step)` gives the step's result or throws its error. */
export function* perform<T>(step: Step<T>): Steps<T> {
  return (yield step) as T;
}

export function runSync<T>(steps: Steps<T>): T {
  let state = steps.next();
  while (!state.done) {
    let result: unknown;
    try {
      result = state.value.sync();
    } catch (error) {
      state = steps.throw(error);
      continue;
    }
    state = steps.next(result);
  }
  return state.value;
}

export async function run<T>(steps: Steps<T>): Promise<T> {
  let state = steps.next();
  while (!state.done) {
    state = await state.value.async().then(
      (result) => steps.next(result),
      (error) => steps.throw(error),
    );
  }
  return state.value;
}
