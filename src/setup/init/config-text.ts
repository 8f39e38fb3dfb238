import { Document, isMap, isScalar, isSeq } from 'yaml';

/** The lines under `ship:` in deltaship.yaml, by the names of the flags. */
export type ShipSettings = Record<string, string | string[] | boolean>;

const COMMENTS: Record<string, string> = {
  'manifest-name': 'Devices know the application by this name. Under another, it would run beside this one.',
  build: 'Build the services that have "build:", for the platform above.',
  'device-group': 'Releases go to these devices. A development build goes only where --device says.',
  'all-devices': 'Releases go to every accepted device. A development build goes only where --device says.',
  waves: 'Each wave starts only when the one before has succeeded.',
};

/** Writes the section `ship:`, with a comment where a line does not explain itself. */
export function formatShipSection(settings: ShipSettings): string {
  const document = new Document({ ship: settings });
  const section = document.get('ship');
  for (const { key, value } of isMap(section) ? section.items : []) {
    const comment = isScalar(key) && COMMENTS[String(key.value)];
    if (comment) key.commentBefore = ` ${comment}`;
    if (isSeq(value)) value.flow = true;
  }
  document.commentBefore =
    ' Each line under "ship:" is the default for the flag of that name. See "deltaship ship --help".';
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}
