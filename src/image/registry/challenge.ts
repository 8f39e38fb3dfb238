/** The way in which a registry asks a client to log in. */
export type Challenge = { scheme: 'basic' } | { scheme: 'bearer'; realm: URL; service?: string; scope?: string };

const ITEM = /([\w-]+)(?:\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,]*)))?/g;

/** Reads a WWW-Authenticate header, which may hold several challenges. A token is preferred to a password. */
export function parseChallenge(header: string | undefined): Challenge | undefined {
  const schemes = new Map<string, Map<string, string>>();
  let parameters = new Map<string, string>();
  for (const [, name = '', quoted, bare] of (header ?? '').matchAll(ITEM)) {
    const value = quoted?.replace(/\\(.)/g, '$1') ?? bare;
    if (value === undefined) {
      parameters = new Map();
      schemes.set(name.toLowerCase(), parameters);
    } else {
      parameters.set(name.toLowerCase(), value);
    }
  }
  const bearer = schemes.get('bearer');
  const realm = bearer?.get('realm') ?? '';
  if (URL.canParse(realm)) {
    return { scheme: 'bearer', realm: new URL(realm), service: bearer?.get('service'), scope: bearer?.get('scope') };
  }
  return schemes.has('basic') ? { scheme: 'basic' } : undefined;
}
