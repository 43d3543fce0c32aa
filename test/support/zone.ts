import { runInThisContext } from 'node:vm';

/** Runs `action` in another time zone. Jest's `process.env` is a copy, on which `TZ` has no effect. */
export async function inZone<R>(zone: string, action: () => Promise<R>): Promise<R> {
  const { env } = runInThisContext('process');
  const before = env.TZ;
  env.TZ = zone;
  try {
    expect(Intl.DateTimeFormat().resolvedOptions().timeZone).toBe(zone);
    return await action();
  } finally {
    if (before === undefined) delete env.TZ;
    else env.TZ = before;
  }
}
