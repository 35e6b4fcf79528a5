import "monaco-editor/features/register.all";
import { editor, type IPosition, languages, MarkerSeverity, Uri } from "monaco-editor/editor";
import { conf, language } from "monaco-editor/languages/definitions/typescript/typescript";
import { typescriptDefaults } from "monaco-editor/languages/features/typescript/register";
import type { Failure, Library } from "../messages.ts";
import { compilerOptions, declarationFiles, sentenceOf } from "./types.ts";

const workerOf = (file: string): Worker => new Worker(new URL(file, import.meta.url), { type: "module" });

/** A suggestion replaces a word, so a quoted port or unit of measure is one word: "drum.vapor", "kmol/h". */
const wordPattern = new RegExp(`(?<=")\\w[\\w./^*]*|${conf.wordPattern.source}`, "g");

languages.register({ id: "typescript", extensions: [".ts"] });
languages.setMonarchTokensProvider("typescript", language);
languages.setLanguageConfiguration("typescript", { ...conf, wordPattern });

/** An editor that knows Nomata's types. */
export function createEditor(host: HTMLElement, library: Library, code: string): editor.IStandaloneCodeEditor {
  self.MonacoEnvironment = {
    getWorker: (_, label) => workerOf(label === "typescript" ? "types-worker.js" : "editor-worker.js"),
  };
  typescriptDefaults.setCompilerOptions(compilerOptions(library));
  typescriptDefaults.setExtraLibs(declarationFiles(library));
  const model = editor.createModel(code, "typescript", Uri.parse("file:///program.ts"));
  const made = editor.create(host, {
    model,
    ariaLabel: "Program",
    automaticLayout: true,
    editContext: false, // in a text area, the site's search leaves the key "/" alone
    fixedOverflowWidgets: true,
    fontSize: 13,
    lineNumbersMinChars: 3,
    minimap: { enabled: false },
    padding: { top: 10 },
    quickSuggestions: { strings: true }, // where the open ports and the units of measure are offered
    scrollBeyondLastLine: false,
    scrollbar: { alwaysConsumeMouseWheel: false },
    stickyScroll: { enabled: false },
    tabSize: 2,
    wordBasedSuggestions: "off",
    wordWrap: "on",
    wordWrapBreakAfterCharacters: " ",
    wordWrapBreakBeforeCharacters: "",
    wrappingIndent: "deepIndent",
  });
  // The list of problems takes its room from the editor, maybe from the line that is being typed.
  made.onDidLayoutChange(() => made.hasTextFocus() && made.revealPosition(made.getPosition() as IPosition));
  made.onDidDispose(() => model.dispose());
  return made;
}

export const setDark = (isDark: boolean): void => editor.setTheme(isDark ? "vs-dark" : "vs");

/** Tells `listener` the compiler's complaints whenever it has checked the program, also when it has none. */
export function watchProblems(view: editor.IStandaloneCodeEditor, listener: (problems: Failure[]) => void): void {
  const { uri } = view.getModel() as editor.ITextModel;
  const tell = (): void =>
    listener(
      editor
        .getModelMarkers({ resource: uri })
        .filter(({ severity }) => severity === MarkerSeverity.Error)
        .sort((a, b) => a.startLineNumber - b.startLineNumber)
        .map(({ message, startLineNumber: line }) => ({
          name: "Does not compile",
          message: sentenceOf(message),
          line,
        })),
    );
  const watching = editor.onDidChangeMarkers(tell);
  view.onDidDispose(() => watching.dispose());
}
