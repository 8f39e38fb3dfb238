// Writes a Compose file in one of the styles that YAML allows.
import { Document, visit } from 'yaml';

/** Gives a value a tag, such as `!reset`. */
export function tag(name, value) {
  return Object.assign(new Document().createNode(value), { tag: name });
}

/** Writes a document. An object that occurs twice gets an anchor, and then an alias. */
export function writeYaml({ dice }, content) {
  const document = new Document(content);
  const flowPercent = dice.pick([0, 0, 15, 40]);
  visit(document, {
    Collection(_, node, parents) {
      node.flow = parents.length > 1 && dice.chance(flowPercent);
    },
    Scalar(key, node) {
      if (key !== 'key' && typeof node.value === 'string' && dice.chance(25))
        node.type = dice.pick(['QUOTE_DOUBLE', 'QUOTE_DOUBLE', 'QUOTE_SINGLE', 'BLOCK_FOLDED']);
    },
  });
  const style = { indent: dice.pick([2, 2, 4]), indentSeq: dice.chance(70), directives: dice.chance(15), lineWidth: 0 };
  const text = document.toString(style);
  return dice.chance(10) ? text.replaceAll('\n', '\r\n') : text;
}
