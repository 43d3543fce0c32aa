interface Typed extends ArrayBufferView {
  readonly length: number;
  set(source: never): void;
}

type ViewType<Made> = new (buffer: ArrayBuffer, at: number, length: number) => Made;

const aligned = (bytes: number): number => (bytes + 7) & ~7;

/** A copy of plain data in which each typed array is what `replace` makes of it. */
function mapArrays<T>(data: T, replace: (array: Typed) => Typed): T {
  if (typeof data !== 'object' || !data) return data;
  if (ArrayBuffer.isView(data)) return replace(data as unknown as Typed) as T;
  if (Array.isArray(data)) return data.map((each) => mapArrays(each, replace)) as T;
  return Object.fromEntries(Object.entries(data).map(([key, each]) => [key, mapArrays(each, replace)])) as T;
}

/**
 * Copies the arrays of plain data into one buffer, which is `spare` if that will do. Buffers go back and forth between
 * threads, as the first touch of new memory costs several times as much as a copy.
 */
export function intoSlab<T>(data: T, spare: ArrayBuffer | undefined): T & { slab: ArrayBuffer } {
  let size = 0;
  mapArrays(data, (array) => ((size += aligned(array.byteLength)), array));
  const slab = spare && spare.byteLength >= size ? spare : new ArrayBuffer(aligned(size * 1.25));
  let at = 0;
  const moved = mapArrays(data, (array) => {
    const copy = new (array.constructor as ViewType<Typed>)(slab, at, array.length);
    copy.set(array as never);
    at += aligned(array.byteLength);
    return copy;
  });
  return { ...moved, slab };
}
