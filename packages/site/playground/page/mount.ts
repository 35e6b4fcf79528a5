import type { UnitSystem } from "@nomata/report";
import { KeyCode, KeyMod } from "monaco-editor/editor";
import type { Ending, Example, Library, Message } from "../messages.ts";
import { type Choice, readAddress, writeAddress } from "./address.ts";
import { createEditor, setDark, watchProblems } from "./editor.ts";
import layout from "./layout.html";
import { element, failureNote, picture, printedLine, resultOf, saveReport } from "./output.ts";
import { startRun } from "./runs.ts";
import "./style.css";

const firstExample = "toluene-loop";
/** In milliseconds. Browsers limit how often an address may change. */
const typingPause = 400;
const busy = { starting: "Starting…", running: "Running…" };

class Playground {
  readonly setDark = setDark;
  readonly #host: HTMLElement;
  readonly #examples: readonly Example[];
  readonly #editor: ReturnType<typeof createEditor>;
  #stopRun?: () => void;
  #pause?: number;

  constructor(host: HTMLElement, library: Library) {
    this.#host = host;
    this.#examples = library.examples;
    host.innerHTML = layout;
    const choice = readAddress() ?? { example: firstExample };
    this.#editor = createEditor(this.#part("editor"), library, this.#codeOf(choice));
    this.#listExamples();
    this.#listen();
    this.#begin(choice);
  }

  dispose(): void {
    removeEventListener("hashchange", this.#followAddress);
    this.#stopRun?.();
    clearTimeout(this.#pause);
    this.#editor.dispose();
  }

  #part<Kind extends HTMLElement>(name: string): Kind {
    return this.#host.querySelector(`[data-part="${name}"]`) as Kind;
  }

  #codeOf(choice: Choice): string {
    if ("code" in choice) return choice.code;
    const example = this.#examples.find(({ name }) => name === choice.example);
    return example?.code ?? "// This link names an example that the list above does not have.\n";
  }

  /** Whoever wrote a link's code, it is read before it runs. */
  #begin(choice: Choice): void {
    if ("example" in choice) this.#run();
    else this.#clear("Press Run");
  }

  readonly #followAddress = (): void => {
    const choice = readAddress();
    if (choice && this.#codeOf(choice) !== this.#editor.getValue()) this.#open(choice);
  };

  /** The example that the editor holds unchanged, if any. */
  get #shown(): Example | undefined {
    const text = this.#editor.getValue();
    return this.#examples.find(({ code }) => code === text);
  }

  #listExamples(): void {
    const list = this.#part<HTMLSelectElement>("examples");
    list.append(element("option", { value: "", hidden: true }, "Your program"));
    for (const label of new Set(this.#examples.map(({ group }) => group))) {
      const members = this.#examples.filter(({ group }) => group === label);
      const options = members.map(({ name, about }) => element("option", { value: name }, `${name}: ${about}`));
      list.append(element("optgroup", { label }, ...options));
    }
    list.value = this.#shown?.name ?? "";
  }

  #listen(): void {
    const [editor, list] = [this.#editor, this.#part<HTMLSelectElement>("examples")];
    list.onchange = () => this.#open({ example: list.value });
    addEventListener("hashchange", this.#followAddress);
    this.#part("run").onclick = this.#part("units").onchange = () => this.#run();
    this.#part("stop").onclick = () => this.#end({ summary: "Stopped" });
    editor.addAction({
      id: "run",
      label: "Run",
      keybindings: [KeyMod.CtrlCmd | KeyCode.Enter],
      run: () => this.#run(),
    });
    editor.onDidChangeModelContent(() => {
      const shown = this.#shown;
      list.value = shown?.name ?? "";
      this.#part("output").classList.add("stale");
      clearTimeout(this.#pause);
      const keep = (): void => writeAddress(shown ? { example: shown.name } : { code: editor.getValue() });
      this.#pause = window.setTimeout(keep, typingPause);
    });
    watchProblems(editor, (problems) =>
      this.#part("problems").replaceChildren(...problems.map((problem) => failureNote(problem, this.#goTo))),
    );
  }

  readonly #goTo = (lineNumber: number): void => {
    this.#editor.setPosition({ lineNumber, column: 1 });
    this.#editor.revealLineInCenterIfOutsideViewport(lineNumber);
    this.#editor.focus();
  };

  /** As an edit, so that undoing it brings back what was there. */
  #open(choice: Choice): void {
    const range = this.#editor.getModel()?.getFullModelRange();
    this.#editor.pushUndoStop();
    if (range) this.#editor.executeEdits("example", [{ range, text: this.#codeOf(choice) }]);
    this.#editor.pushUndoStop();
    this.#editor.setPosition({ lineNumber: 1, column: 1 });
    this.#editor.setScrollTop(0);
    this.#begin(choice);
  }

  #clear(status: string): void {
    this.#stopRun?.();
    for (const name of ["failure", "console", "result"]) this.#part(name).replaceChildren();
    this.#part("output").classList.remove("stale");
    this.#offerReport(undefined);
    this.#setStatus(status);
  }

  #run(): void {
    this.#clear(busy.starting);
    const units = this.#part<HTMLSelectElement>("units").value as UnitSystem;
    this.#stopRun = startRun({ code: this.#editor.getValue(), units }, (message) => this.#hear(message));
  }

  #hear(message: Message): void {
    if (message.kind === "started") this.#setStatus(busy.running);
    if (message.kind === "printed") this.#part("console").append(printedLine(message.level, message.text));
    if (message.kind === "drawn") this.#part("console").append(picture(message.svg, "A picture that was printed"));
    if (message.kind === "ended") this.#end(message);
  }

  #end(ending: Ending): void {
    this.#stopRun?.();
    const { failure, summary = "Finished", report } = ending;
    if (failure) this.#part("failure").append(failureNote(failure, this.#goTo));
    this.#part("result").replaceChildren(...resultOf(ending));
    this.#offerReport(report);
    this.#setStatus(failure ? "Failed" : summary);
  }

  #offerReport(report: string | undefined): void {
    const button = this.#part<HTMLButtonElement>("save");
    button.disabled = !report;
    button.onclick = report ? () => saveReport(report) : null;
  }

  #setStatus(text: string): void {
    this.#part("status").textContent = text;
    this.#part<HTMLButtonElement>("stop").disabled = !Object.values(busy).includes(text);
  }
}

export type { Playground };

let loading: Promise<Library> | undefined;

async function load(): Promise<Library> {
  const sheet = element("link", { rel: "stylesheet", href: new URL("page.css", import.meta.url).href });
  const styled = new Promise((onload, onerror) => document.head.append(Object.assign(sheet, { onload, onerror })));
  const [response] = await Promise.all([fetch(new URL("library.json", import.meta.url)), styled]);
  return response.json();
}

export async function mount(host: HTMLElement): Promise<Playground> {
  loading ??= load();
  return new Playground(host, await loading);
}
