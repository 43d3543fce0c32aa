// What a handler compares with its class on first use, beside the decorators. A module imports only those that it needs.
import { constructorSource } from './constructor-source.js';
import type { ClassCheck } from './generated-handler.js';

/** A minifier's names are shorter, so it cannot have given this one to another parameter. */
const WRITTEN_NAME = /^.{3}/;

/** `this.title = t`, or a compiler's `define(this, 'title', t)`. */
const STORE = /this (?:\. (\S+) =|, ["'`](\S+)["'`] ,) (\S+) (?=[;,})])/g;

/**
 * Notices a constructor parameter that has moved, or has gained a default.
 *
 * @param stores For each parameter, the property that gets it and nothing else. Minifiers leave those names alone.
 */
export function sameParameters(stores: readonly (string | undefined)[]): ClassCheck {
  return (type, members, keys) => {
    const { parameters = [], body = '', isIndented } = constructorSource(type) ?? {};
    const names = parameters.map(([name = '']) => name);
    const assignments = [...body.matchAll(STORE)];
    const placesStoredIn = (property: string | undefined): number[] =>
      assignments
        .filter(([, assigned, defined, name]) => (assigned ?? defined) === property && names.includes(name))
        .map(([, , , name]) => names.indexOf(name));
    // Short names are the author's own where the code keeps its layout, and they are just those that were seen.
    const hasOwnNames = isIndented && keys.every((key) => key === undefined || names.includes(key));
    const isNamedFor = (key: string, name: string, place: number): boolean =>
      (hasOwnNames || WRITTEN_NAME.test(key)) &&
      (keys.includes(name) ? name : name.replace(/^_+/, '')) === key &&
      keys[place] !== key &&
      // A bundler may turn `line` into `line2`.
      !(key.startsWith(String(keys[place])) && /\d$/.test(key));

    return keys.find((key, index) => {
      if (key === undefined) return false;
      const places = placesStoredIn(stores[index]);
      const hasMoved =
        places.length > 0
          ? !places.includes(index)
          : names.some((name, place) => isNamedFor(key, name, place));
      if (hasMoved) return true;
      return parameters[index]?.[1] === '=' && !members.find((member) => member.key === key)?.initializer;
    });
  };
}

/**
 * Notices a field that was added, and an initializer that was added or removed. It makes an instance.
 *
 * @param spare How many fields are no columns. They are counted, as a minifier may rename private ones.
 */
export function sameFields(spare: number): ClassCheck {
  return (type, members, parameters) => {
    const blank = blankOf(type);
    if (!blank) return undefined;
    const unknown = Object.keys(blank).filter((key) => !members.some((member) => member.key === key));
    if (unknown.length > spare) return unknown.at(-1);
    return members.find(({ key, initializer, extra }) => {
      if (extra || parameters.includes(key)) return false;
      if (initializer) return initializer === 'value' && blank[key] === undefined;
      return Object.hasOwn(blank, key) && blank[key] !== undefined;
    })?.key;
  };
}

/** Notices that fields have changed places, and so their columns. It makes an instance. */
export function sameOrder(keys: readonly string[]): ClassCheck {
  return (type) => {
    const now = Object.keys(blankOf(type) ?? {}).filter((key) => keys.includes(key));
    return keys.filter((key) => now.includes(key)).find((key, index) => key !== now[index]);
  };
}

/** A constructor may have come to refuse missing arguments, which does not make its handler stale. */
function blankOf(type: new () => object): Record<string, unknown> | undefined {
  try {
    return new type() as Record<string, unknown>;
  } catch {
    return undefined;
  }
}
