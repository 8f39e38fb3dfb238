type Exports = { memory: { buffer: ArrayBuffer } } & Record<string, object>;

// Node has this global, but its types come only with those of browsers.
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object, imports?: object) => { exports: Exports };
};

/** Compiles and starts a WebAssembly module, and gives its exports. */
export function instantiate(binary: Uint8Array, imports?: object): Exports {
  return new WebAssembly.Instance(new WebAssembly.Module(binary), imports).exports;
}
