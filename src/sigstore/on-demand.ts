// The Sigstore packages are large, and most jobs never need them. Load this with `import()`, and only when it is needed.

export { signFile, signStatement } from './sign-bundle.ts';
export { loadTrust } from './trusted-root.ts';
export { fetchTufTarget } from './tuf.ts';
export { verifyBundle } from './verify-bundle.ts';
