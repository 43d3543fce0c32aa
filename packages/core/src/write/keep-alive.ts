// V8 holds hidden classes weakly. A full collection that finds no writer alive drops them, and with them all the
// optimised code for writing, so that a server would start afresh at each export. One idle writer prevents that.
// It is made at the first call, for a model of its own, and so holds nothing of a user's.
import { string } from '../converters/string.js';
import type { RecordDescription } from '../model/description.js';
import type { DescribedHandler } from '../model/handler.js';

const idleWriters = /* @__PURE__ */ new Map<Open, unknown>();

type Open = (type: DescribedHandler<object>) => unknown;

function idleType(): DescribedHandler<object> {
  const description: RecordDescription<object> = {
    name: 'Idle',
    members: [{ kind: 'column', key: 'text', names: ['text'], converter: string }],
    parameters: [],
    construct: () => ({}),
  };
  const model = { description };
  return { name: description.name, model: () => model };
}

/** Keeps what `open` makes for good. It is called once, however often it is passed. */
export function keepAlive(open: Open): void {
  if (idleWriters.has(open)) return;
  // `open` may come here again, by the constructor of what it makes.
  idleWriters.set(open, undefined);
  idleWriters.set(open, open(idleType()));
}
