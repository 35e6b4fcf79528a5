import type { FluidDescription } from "@nomata/core";
import { entriesOf, type FlowsheetJson, type FluidJson } from "@nomata/files/internal";
import { Plus, Trash2, X } from "lucide-react";
import type { ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import type { FormField } from "../../catalog.ts";
import {
  addFluid,
  emptyFluid,
  firstFluidName,
  methodOptionsOf,
  removeComponent,
  removeFluid,
  renameFluid,
  setMethod,
  withFirstFluid,
} from "../../document/fluids.ts";
import { withValue } from "../../document/json.ts";
import { Button, IconButton, Select, TextInput } from "../controls/basics.tsx";
import { Row } from "../forms/rows.tsx";
import { TypedField } from "../forms/simple-fields.tsx";
import { catalog, kinds } from "../library.ts";
import { editValues } from "../state/history.ts";
import { problemsIn, tell, useEditor } from "../state/store.ts";
import { CompoundSearch } from "./compound-search.tsx";
import { ProblemNotes } from "./problems.tsx";

const automatic = "fluidFor";
const pressure: FormField = {
  ...catalog.streamForm.fields.P,
  help: "The highest pressure that the fluid will see. Without it, liquids are taken to stay below 10 bar.",
};
const pairsInWords = {
  given: "given by you",
  fitted: "fitted to measurements",
  predicted: "predicted",
  missing: "missing",
};

function Explanation({ description: { method, reason, notes, pairs } }: { description: FluidDescription }): ReactNode {
  const counts = entriesOf(pairsInWords).flatMap(([source, words]) => {
    const count = pairs.filter((pair) => pair.source === source).length;
    return count > 0 ? `${count} ${words}` : [];
  });
  return (
    <div className="explanation">
      <strong>{method}</strong>
      {reason && <p>{reason}</p>}
      {notes.length > 0 && (
        <details>
          <summary>Assumptions</summary>
          {notes.map((note) => (
            <p key={note}>{note}</p>
          ))}
        </details>
      )}
      {pairs.length > 0 && (
        <details>
          <summary>Pairs: {counts.join(", ")}</summary>
          {pairs.map(({ components, source, detail }) => (
            <p key={components.join("\n")}>
              {components.join(" and ")}: {source}
              {detail && ` (${detail})`}
            </p>
          ))}
        </details>
      )}
    </div>
  );
}

/** Each edit first makes the fluid that an empty document is shown with. */
const editFluids = (change: (document: FlowsheetJson) => FlowsheetJson): boolean =>
  editValues((document) => change(withFirstFluid(document)));

export function Compounds({ name, json }: { name: string; json: FluidJson }): ReactNode {
  return (
    <>
      <CompoundSearch fluid={name} method={json.method} />
      <ul className="chips" aria-label={`Compounds of ${name}`}>
        {entriesOf(json.components).map(([component, given]) => (
          <li key={component} title={typeof given === "string" ? given : undefined}>
            <span>{component}</span>
            <IconButton
              icon={X}
              label={`Remove ${component}`}
              onClick={() => editFluids((document) => removeComponent(document, name, component, kinds))}
            />
          </li>
        ))}
      </ul>
    </>
  );
}

function FluidCard({ name, json }: { name: string; json: FluidJson }): ReactNode {
  const view = useEditor((state) => state.survey?.fluids.get(name));
  const problems = useEditor(
    useShallow((state) =>
      problemsIn(state).filter(
        ({ path, severity }) => path[0] === "fluids" && path[1] === name && severity === "error",
      ),
    ),
  );
  const methodNamed = (wanted: string) => catalog.methods.find((method) => method.name === wanted);
  const options = { ...(json.method === automatic && { P: undefined }), ...methodOptionsOf(json) };
  function pickMethod(method: string): void {
    const dropped = Object.keys(methodOptionsOf(json)).filter((key) => key !== "component");
    const isSet = editFluids((document) => setMethod(document, name, method, !!methodNamed(method)?.takesComponents));
    if (isSet && dropped.length > 0)
      tell(`The options of the last method (${dropped.join(", ")}) were removed. Undo brings them back.`);
  }
  return (
    <section className="section" aria-label={`Fluid ${name}`}>
      <div className="heading">
        <TextInput
          className="name"
          aria-label="Fluid name"
          value={name}
          onEnter={(to) => editFluids((document) => renameFluid(document, name, to))}
        />
        <IconButton
          icon={Trash2}
          label={`Remove the fluid ${name}`}
          onClick={() => editValues((document) => removeFluid(document, name))}
        />
      </div>
      {methodNamed(json.method)?.takesComponents !== false && <Compounds name={name} json={json} />}
      <Row label="Method" help={methodNamed(json.method)?.help}>
        {(control) => (
          <Select
            {...control}
            value={json.method}
            options={catalog.methods.map((method) => [method.name, method.title])}
            onPick={pickMethod}
          />
        )}
      </Row>
      {Object.entries(options).map(([key, value]) => {
        const [field, label] = key === "P" ? [pressure, "Highest pressure"] : [{ type: "json" } as const, key];
        const path = ["fluids", name, key];
        return (
          <TypedField
            key={key}
            field={field}
            label={label}
            name={label}
            path={path}
            value={value}
            onChange={(next) => editFluids((document) => withValue(document, path, next))}
          />
        );
      })}
      <ProblemNotes problems={problems} />
      {view ? <Explanation description={view.description} /> : <p className="hint">{methodNamed(json.method)?.help}</p>}
    </section>
  );
}

export function FluidsPanel(): ReactNode {
  const fluids = entriesOf(useEditor((state) => state.document.fluids));
  return (
    <>
      {(fluids.length > 0 ? fluids : [[firstFluidName, emptyFluid] as const]).map(([name, json], k) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: by position, a card keeps the focus when its fluid is renamed
        <FluidCard key={k} name={name} json={json} />
      ))}
      <div className="section">
        <Button icon={Plus} onClick={() => editFluids(addFluid)}>
          Add a fluid
        </Button>
      </div>
    </>
  );
}
