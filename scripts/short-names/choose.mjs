// Decides which members get a short name, and which one. Whatever is in doubt keeps its name.

/** The reading engine. No entry point exports a class from these folders, or one that extends such a class. */
const ENGINE = /^(?:input|scan|plan|read|text)\//;
/** A handler that another release of the package made calls the public members of these. */
const SHARED_WITH_HANDLERS = ['RowValues', 'Conventions'];
/** test/reading/hidden-classes.test.ts looks for this in V8's trace. */
const TRACED = 'readPlainRecord';

/** By their frequency in code, for gzip's sake. */
const LETTERS = [...'etnrsiaolcdufhpmgybvwxkjqzETNRSIAOLCDUFHPMGYBVWXKJQZ'];
const SHORT_NAMES = [
  ...LETTERS,
  ...LETTERS.map((letter) => `$${letter}`),
  ...LETTERS.map((letter) => `_${letter}`),
];

/** For each class, the names in use on its objects: one set for all the classes that `extends` connects. */
function namesInUse(classes) {
  const sets = new Map(classes.map((each) => [each, new Set(each.members.keys())]));
  for (const each of classes) {
    for (const base of classes.filter(({ name }) => name && name === each.base)) {
      const [own, inherited] = [sets.get(each), sets.get(base)];
      const joined = new Set([...own, ...inherited]);
      for (const [other, set] of sets) if (set === own || set === inherited) sets.set(other, joined);
    }
  }
  return sets;
}

/**
 * Takes a `survey`. Gives the short names of private members, by `path class member`, and those of other members, which
 * hold in every file, by their name alone. Unrelated classes use the same few letters, as that compresses best.
 */
export function chooseNames({ classes, quotedKeys, plainNames }) {
  const inUse = namesInUse(classes);
  const take = (owners) => {
    const short = SHORT_NAMES.find((name) => owners.every((owner) => !inUse.get(owner).has(name)));
    for (const owner of owners) inUse.get(owner).add(short);
    return short;
  };
  const isInternal = (each) =>
    ENGINE.test(each.path) &&
    !!each.name &&
    !classes.some((other) => other.isReflected && inUse.get(other) === inUse.get(each));
  const isHidden = (each) => isInternal(each) && !SHARED_WITH_HANDLERS.includes(each.name);

  const names = new Map();
  for (const each of classes.filter(isInternal)) {
    for (const [member, isPrivate] of each.members) {
      if (quotedKeys.has(member) || member === TRACED) continue;
      if (isPrivate) {
        names.set(`${each.path} ${each.name} ${member}`, take([each]));
      } else if (!plainNames.has(member) && !names.has(member)) {
        const owners = classes.filter(({ members }) => members.has(member));
        if (owners.every((owner) => (owner.members.get(member) ? isInternal(owner) : isHidden(owner))))
          names.set(member, take(owners));
      }
    }
  }
  return names;
}
