import js from "@eslint/js";

export default [
  js.configs.recommended,
  {
    // The page's scripts share one global scope, in which tsc finds the names that are undefined.
    languageOptions: { sourceType: "script" },
    rules: { "no-undef": "off", "no-var": "error", "prefer-const": "error", eqeqeq: "error", complexity: ["error", 10] },
  },
];
