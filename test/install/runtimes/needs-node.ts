// Stands in for the modules by which a test starts a Node process or a compiler, which says nothing of another runtime.

export class NeedsNode extends Error {}

function refuse(): never {
  throw new NeedsNode();
}

export { refuse as execFileSync, refuse as runInThisContext, refuse as ScratchProject };
export const model = (body: string) => body;
