// An entry point has an `import` condition where its peer has one copy for `import` and another for `require`, as
// apache-arrow does: it must hand out the objects of the caller's copy. This gives such an ES module its declarations.
import { readFileSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
for (const target of Object.values(exports).filter((each) => each.import)) {
  const { types } = target.import;
  writeFileSync(types, `export * from '${posix.relative(posix.dirname(types), target.default)}';\n`);
}
