// The Sigstore packages are large, and most jobs never need them. Load this with `import()`, and only when it is needed.

export { signFile } from './sign-file.ts';
export { verifyFile } from './verify-file.ts';
