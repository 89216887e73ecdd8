import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { files: ["templates/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  { files: ["templates/{page,browser}/*.js"], languageOptions: { globals: globals.browser } },
  {
    files: ["templates/browser/worker.js"],
    languageOptions: { sourceType: "script", globals: { ...globals.worker, wasm_bindgen: "readonly" } },
  },
  { files: [".ci/*.mjs"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
