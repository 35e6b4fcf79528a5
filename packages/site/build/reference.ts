/** The API reference: a page for each entry of each package, written into `docs/api` from the source. */
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Application, Converter, PageEvent, ReflectionKind, type TypeDocOptions } from "typedoc";
import { load as markdown, type PluginOptions } from "typedoc-plugin-markdown";
import { docs, publicEntries, root, site } from "./places.ts";
import { simplify, withCompoundTable, withoutRepetition } from "./plain-reference.ts";

/** Listeners of a higher priority come first. */
const beforeGrouping = 1000;

export async function buildReference(): Promise<void> {
  const files = publicEntries.map(({ source }) => join(root, "packages", source).replaceAll("\\", "/"));
  const tsconfig = join(site, ".cache/reference.json");
  mkdirSync(join(site, ".cache"), { recursive: true });
  writeFileSync(tsconfig, JSON.stringify({ extends: join(root, "tsconfig.base.json"), files }));
  const options: TypeDocOptions & PluginOptions = {
    name: "API reference",
    plugin: [markdown],
    entryPoints: files,
    tsconfig,
    out: join(docs, "api"),
    router: "module",
    entryFileName: "index",
    readme: "none",
    logLevel: "Error",
    skipErrorChecking: true, // `npm run check` does that
    disableSources: true,
    excludeInternal: true,
    excludeExternals: true,
    hideBreadcrumbs: true,
    hidePageHeader: true,
    useCodeBlocks: true,
    useHTMLAnchors: true, // those of headings would confuse a class with a method of its name
    anchorPrefix: "api-",
    sanitizeComments: true,
    expandObjects: true,
    sort: ["kind", "alphabetical"],
    groupOrder: ["Functions", "Classes", "Variables", "Interfaces", "Type Aliases", "Constructors", "*"],
    tableColumnSettings: { hideDefaults: true, hideInherited: true, hideModifiers: true, hideOverrides: true },
    parametersFormat: "table",
    interfacePropertiesFormat: "table",
    classPropertiesFormat: "table",
    typeDeclarationFormat: "table",
    propertyMembersFormat: "table",
  };
  const typedoc = await Application.bootstrapWithPlugins(options);
  typedoc.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) => {
    if (!reflection.kindOf(ReflectionKind.Module)) return;
    const file = context.getSymbolFromReflection(reflection)?.declarations?.[0].getSourceFile().fileName ?? "";
    reflection.name = publicEntries[files.indexOf(file)].specifier;
  });
  typedoc.converter.on(Converter.EVENT_RESOLVE_END, ({ project }) => simplify(project), beforeGrouping);
  typedoc.renderer.on(PageEvent.END, (page) => {
    page.contents = withCompoundTable(withoutRepetition(page.contents ?? ""));
  });
  const project = await typedoc.convert();
  if (project) await typedoc.generateOutputs(project);
  if (!project || typedoc.logger.hasErrors()) throw new Error("The API reference could not be generated.");
}
