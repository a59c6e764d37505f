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

/** Takes the step at which an operation stands, and runs it to its next one. */
export function advanceSync<T>(steps: Steps<T>, step: Step): IteratorResult<Step, T> {
  let result: unknown;
  try {
    result = step.sync();
  } catch (error) {
    return steps.throw(error);
  }
  return steps.next(result);
}

/** As {@linkcode advanceSync}, with the step's async form. */
export function advance<T>(steps: Steps<T>, step: Step): Promise<IteratorResult<Step, T>> {
  return step.async().then(
    (result) => steps.next(result),
    (error) => steps.throw(error),
  );
}

export function runSync<T>(steps: Steps<T>): T {
  let state = steps.next();
  while (!state.done) state = advanceSync(steps, state.value);
  return state.value;
}

export async function run<T>(steps: Steps<T>): Promise<T> {
  let state = steps.next();
  while (!state.done) state = await advance(steps, state.value);
  return state.value;
}
