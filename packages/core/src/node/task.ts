/** One call to the system, in its blocking and its waiting form. */
export interface Step<T> {
  sync(): T;
  async(callback: (error: Error | null, result?: T) => void): void;
}

/** Work that is written once, and run with or without blocking. */
export type Task<T = void> = Generator<Step<unknown>, T, unknown>;

export function* perform<T>(step: Step<T>): Task<T> {
  return (yield step) as T;
}

/** A step that is too quick to wait for, but that an abort can still come before. */
export function quickly(action: () => void): Task {
  return perform<void>({ sync: action, async: (callback) => (action(), callback(null)) });
}

export function runSync<T>(task: Task<T>): T {
  let state = task.next();
  while (!state.done) {
    let result: unknown;
    try {
      result = state.value.sync();
    } catch (error) {
      state = task.throw(error);
      continue;
    }
    state = task.next(result);
  }
  return state.value;
}

/** `check` runs before each step, and may throw into the task to stop it. */
export async function runAsync<T>(task: Task<T>, check: () => void): Promise<T> {
  let state = task.next();
  while (!state.done) {
    const step = state.value;
    let result: unknown;
    try {
      check();
      result = await new Promise((resolve, reject) => {
        step.async((error, value) => (error ? reject(error) : resolve(value)));
      });
    } catch (error) {
      state = task.throw(error);
      continue;
    }
    state = task.next(result);
  }
  return state.value;
}

/** The `code` of a system error. */
export function codeOf(error: unknown): unknown {
  return (error as { code?: unknown } | undefined)?.code;
}

const LONGEST_PAUSE = 32;

/** Repeats a step while it fails with `code`, as one on a pipe does until the other end is ready. */
export function* persist<T>(code: string, step: Step<T>): Task<T> {
  for (let pause = 0.25; ; pause = Math.min(pause * 2, LONGEST_PAUSE)) {
    try {
      return yield* perform(step);
    } catch (error) {
      if (codeOf(error) !== code) throw error;
    }
    yield {
      sync: () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause),
      async: (callback) => setTimeout(callback, pause, null),
    };
  }
}
