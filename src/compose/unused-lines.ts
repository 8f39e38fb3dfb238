import { isAlias } from 'yaml';
import { interpolate } from './interpolate.ts';
import type { Model } from './model.ts';
import { collectTexts, field, type Mapping, mappingEntries, type Text, textField, type Value } from './value.ts';

// A device has no use for the images and builds that the user wrote, but Compose stops at a `${NAME:?}` in any line.

/** Finds the images that require a variable. `original` is the model before any image was replaced. */
export function findRequiringImages(model: Model, original = model): Text[] {
  const images = new Set(original.documents.flatMap(listDefinitions).map((each) => textField(each, 'image')?.text));
  const isImage = ({ text, holder }: Text): boolean => {
    const key = String(holder?.pair.key);
    return images.has(text) && (key === 'image' || key.startsWith('x-'));
  };
  return model.documents.flatMap(collectTexts).filter((value) => isImage(value) && requiresVariable(value));
}

/** Finds the texts of builds that require a variable, less those that an alias also puts to another use. */
export function findRequiringBuildTexts({ documents, root }: Model): Text[] {
  const builds = documents.flatMap(listDefinitions).flatMap((each) => field(each, 'build') ?? []);
  const nodes = new Set(builds.flatMap(collectTexts).filter(requiresVariable).map(findWrittenNode));
  if (nodes.size === 0) return [];
  const attributes = mappingEntries(field(root, 'services')).flatMap(([, service]) => mappingEntries(service));
  for (const [key, value] of [...mappingEntries(root), ...attributes]) {
    if (key === 'services' || key === 'build' || key.startsWith('x-')) continue;
    for (const text of collectTexts(value)) nodes.delete(findWrittenNode(text));
  }
  return documents.flatMap(collectTexts).filter((value) => nodes.has(findWrittenNode(value)));
}

/** Lists a document's services, and the extensions that they may take their lines from. */
function listDefinitions(document: Mapping): Value[] {
  const extensions = mappingEntries(document).filter(([key]) => key.startsWith('x-'));
  return [...mappingEntries(field(document, 'services')), ...extensions].map(([, value]) => value);
}

function requiresVariable({ text }: Text): boolean {
  return interpolate(text, new Map()).required.length > 0;
}

function findWrittenNode({ node, origin }: Text): unknown {
  return isAlias(node) ? origin.file.aliases.get(node) : node;
}
