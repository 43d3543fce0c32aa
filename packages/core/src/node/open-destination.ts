import { constants, lstatSync, openSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import type { Destination } from './destination.js';
import { Extension } from './extension.js';
import type { Location } from './location.js';
import { attempt, OpenFile } from './open-file.js';
import { replacement } from './replacement.js';
import { persist, type Task } from './task.js';

export function openDestination(location: Location, append: boolean): Destination {
  const { path, descriptor } = location;
  if (descriptor !== undefined) {
    const file = new OpenFile(descriptor);
    return { write: (bytes) => file.write(bytes), *commit() {}, undo() {} };
  }
  const old = statSync(path, { throwIfNoEntry: false });
  if (old && !old.isFile()) return special(path, old.isFIFO());
  const target = followLinks(path);
  return append ? new Extension(location, target, !!old) : replacement(target, old);
}

/** The file that a path leads to, which need not exist. The caller's `stat` has ruled out a loop. */
function followLinks(path: string): string {
  while (lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) {
    const link = readlinkSync(path);
    path = isAbsolute(link) ? link : `${dirname(path)}/${link}`;
  }
  // A final slash stays, so that the path of a missing folder does not become a file's.
  return join(realpathSync.native(dirname(path)), basename(path), path.endsWith('/') ? '/' : '');
}

/** Writes straight to a pipe or a device. It opens late and without blocking, as a pipe's reader may come later. */
function special(path: string, isPipe: boolean): Destination {
  const open = (): OpenFile => new OpenFile(openSync(path, constants.O_WRONLY | constants.O_NONBLOCK));
  let file = isPipe ? undefined : open();
  function* opened(): Task<OpenFile> {
    return (file ??= yield* persist<OpenFile>('ENXIO', {
      sync: open,
      async: (callback) => callback(null, open()),
    }));
  }
  return {
    *write(bytes) {
      yield* (yield* opened()).write(bytes);
    },
    *commit() {
      (yield* opened()).close();
    },
    // A reader that waits for a writer learns of the end only if the pipe is opened.
    undo: () => attempt(() => (file ??= open()).close()),
  };
}
