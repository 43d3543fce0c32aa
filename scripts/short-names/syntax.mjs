// The little that shortening names needs of a syntax tree.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Each file below `folder` whose name ends so, as its path from there, with `/`, and its text. The order is fixed. */
export function filesIn(folder, ending) {
  return readdirSync(folder, { recursive: true })
    .filter((path) => path.endsWith(ending))
    .map((path) => path.replaceAll('\\', '/'))
    .sort()
    .map((path) => [path, readFileSync(join(folder, path), 'utf8')]);
}

/** Calls `visit` with a node and with each below it, and gives each its `parent`. */
export function walk(node, visit) {
  visit(node);
  for (const key in node) {
    const value = node[key];
    if (key === 'parent' || typeof value !== 'object') continue;
    for (const child of Array.isArray(value) ? value : [value]) {
      if (!child?.type) continue;
      child.parent = node;
      walk(child, visit);
    }
  }
}

/** The identifier with which a node reads or declares a property, if it does. */
export function keyOf(node) {
  const key = node.type === 'MemberExpression' ? node.property : node.key;
  return !node.computed && key?.type === 'Identifier' ? key : undefined;
}

/** The classes within whose bodies a node stands. */
export function classesAround({ parent }) {
  if (!parent) return [];
  return parent.type === 'ClassBody' ? [parent.parent, ...classesAround(parent)] : classesAround(parent);
}

/** The class for which `this` stands at a node. A function that is no method has a `this` of its own. */
export function classOfThis(node) {
  for (let at = node; at; at = at.parent) {
    if (at.type === 'ClassBody') return at.parent;
    if (/^Function/.test(at.type) && at.parent.type !== 'MethodDefinition') return undefined;
  }
  return undefined;
}

/** The class whose own member a node surely names: by declaring it, as `this.name`, or as `const { name } = this`. */
export function ownerOf(node) {
  const { parent } = node;
  const holder = parent.type === 'ObjectPattern' ? parent.parent.init : node.object;
  return parent.type === 'ClassBody' || holder?.type === 'ThisExpression' ? classOfThis(node) : undefined;
}
