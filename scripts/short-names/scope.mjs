// To which class a piece of syntax belongs.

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
