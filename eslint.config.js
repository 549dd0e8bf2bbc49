import js from "@eslint/js";
import globals from "globals";

// Defined ahead of the files in public/; see public/globals.d.ts.
const ASSEMBLED = ["BUILD", "appBindings", "workerBindings", "readerBindings"];
const assembled = Object.fromEntries(ASSEMBLED.map((name) => [name, "readonly"]));

export default [
  { ignores: ["dist", "target"] },
  js.configs.recommended,
  { files: ["public/boot.js"], languageOptions: { sourceType: "script", globals: { ...globals.browser, ...assembled } } },
  { files: ["public/service-worker.js"], languageOptions: { sourceType: "script", globals: { ...globals.serviceworker, ...assembled } } },
  // These run in Node, and hand functions to the page.
  { files: ["scripts/**", "tests/**"].map((folder) => `${folder}/*.js`), languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
