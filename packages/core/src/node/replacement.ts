import { accessSync, constants, openSync, renameSync, type Stats, unlinkSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Destination } from './destination.js';
import { clearLeftovers } from './leftovers.js';
import { attempt, OpenFile } from './open-file.js';
import { hold, letGo, newTag } from './owner.js';
import { quickly } from './task.js';

/** Writes beside the target, and renames over it. `target` has no links. */
export function replacement(target: string, old: Stats | undefined): Destination {
  // A rename would get past the protection of a read-only file.
  if (old) accessSync(target, constants.W_OK);
  clearLeftovers(dirname(target));
  const temporary = join(dirname(target), `.${basename(target).slice(0, 40)}.${newTag()}.tmp`);
  const file = new OpenFile(openSync(temporary, 'wx', old ? 0o600 : 0o666));
  hold(temporary, () => unlinkSync(temporary));
  if (old) file.copyAccess(old);
  return {
    write: (bytes) => file.write(bytes),
    *commit() {
      yield* file.store();
      yield* quickly(() => {
        file.close();
        renameSync(temporary, target);
        letGo(temporary);
      });
    },
    undo() {
      attempt(() => file.close());
      attempt(() => unlinkSync(temporary));
      letGo(temporary);
    },
  };
}
