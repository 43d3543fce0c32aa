/** The key under which a target, and each copy that is spread from it, has what its imports take turns at. */
export const SHARED = /* @__PURE__ */ Symbol.for('tabulon.import.shared');

const lastTurns = new WeakMap<object, Promise<void>>();

/** Waits until all who asked for `resource` earlier are done with it, and gives the function that passes it on. */
export async function takeTurn(resource: object): Promise<() => void> {
  const earlier = lastTurns.get(resource);
  let passOn!: () => void;
  lastTurns.set(resource, new Promise((resolve) => (passOn = resolve)));
  await earlier;
  return passOn;
}
