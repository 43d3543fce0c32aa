// Finds the classes of the source, and every name that something other than a class may give to a property.
import { parseAst } from 'rolldown/parseAst';
import { keyOf, walk } from '../syntax.mjs';
import { classesAround, classOfThis, ownerOf } from './scope.mjs';

/** A member in a declaration file. It also matches some parameters, which only keeps a few more names. */
const DECLARED = /(?:^|[{;,])\s*(?:(?:readonly|get|set|static|abstract|protected) )*(\w+)\??[:(<;]/gm;
const REFLECTION = /^(?:Object|Reflect|JSON|structuredClone)$/;

/** Whether a class's members are reached without their names here, as by `this[key]`, `{ ...this }` or `Object.assign(this, saved)`. */
function isReflection({ type, parent }) {
  if (type !== 'ThisExpression') return false;
  if (parent.computed && parent.object?.type === type) return true;
  if (parent.id?.properties?.some((property) => property.type === 'RestElement')) return true;
  const callee = parent.callee?.object ?? parent.callee;
  return /^(?:SpreadElement|ForInStatement)$/.test(parent.type) || REFLECTION.test(callee?.name);
}

/** Whether each member of a class is private, by its name. */
function membersOf({ body }) {
  const members = new Map();
  for (const member of body.body) {
    if (member.kind !== 'constructor') {
      if (keyOf(member)) members.set(member.key.name, member.accessibility === 'private');
      continue;
    }
    for (const { parameter, accessibility } of member.value.params)
      if (parameter) members.set((parameter.left ?? parameter).name, accessibility === 'private');
  }
  return members;
}

/**
 * Takes the TypeScript files as `[path, text]`, and the texts of the declarations of all that they may use. Gives the
 * `classes`; the `plainNames`, which are all strings and the keys of interfaces, object types and object literals; and
 * the `quotedKeys`, as in `object['key']`, by which even a private member can be reached.
 */
export function survey(sources, declarations) {
  const classes = new Map();
  const quotedKeys = new Set();
  const plainNames = new Set();
  for (const text of declarations) for (const [, name] of text.matchAll(DECLARED)) plainNames.add(name);

  for (const [path, text] of sources) {
    walk(parseAst(text, { lang: 'ts' }), (node) => {
      if (/^Class(?:Declaration|Expression)$/.test(node.type)) {
        const [name, base] = [node.id?.name, node.superClass?.name];
        classes.set(node, { path, name, base, members: membersOf(node), isReflected: false });
      }
      if (node.type === 'Literal') plainNames.add(node.value);
      if (node.type === 'Literal' && (node.parent.computed || node.parent.operator === 'in'))
        quotedKeys.add(node.value);
      if (node.type === 'TemplateElement') plainNames.add(node.value.cooked);
      if (isReflection(node) && classOfThis(node)) classes.get(classOfThis(node)).isReflected = true;

      const name = keyOf(node)?.name;
      if (!name) return;
      if (/^(?:TS\w+Signature|TSEnumMember)$/.test(node.type) || node.parent.type === 'ObjectExpression')
        plainNames.add(name);
      // `other.name` may be a private member of another instance, so that member counts as one that all can see.
      for (const around of classesAround(node)) {
        const { members } = classes.get(around);
        if (members.has(name) && ownerOf(node) !== around) members.set(name, false);
      }
    });
  }
  return { classes: [...classes.values()], quotedKeys, plainNames };
}
