// What the worker has that a page does not.
declare const wasm_bindgen: any;
declare function importScripts(address: string): void;
