declare module "*.css";
declare module "*.html" {
  const text: string;
  export default text;
}
declare module "monaco-editor/languages/definitions/typescript/typescript" {
  import type { languages } from "monaco-editor/editor";
  export const conf: languages.LanguageConfiguration & { readonly wordPattern: RegExp };
  export const language: languages.IMonarchLanguage;
}
