// Walks the syntax trees of rolldown's parser, and edits the code that they came from.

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

/** The code with each edit's `text` in place of what stands from its `start` to its `end`. */
export function edited(code, edits) {
  return edits
    .toSorted((first, second) => second.start - first.start)
    .reduce((result, { start, end, text }) => result.slice(0, start) + text + result.slice(end), code);
}
