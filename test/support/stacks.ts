/** For tests that make errors by the thousand: each keeps one frame of its stack, as taking more is most of their time. */
export function useShortStacks(): void {
  const limit = Error.stackTraceLimit;
  beforeAll(() => void (Error.stackTraceLimit = 1));
  afterAll(() => void (Error.stackTraceLimit = limit));
}
