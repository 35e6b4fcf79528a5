/** What passes between the site's build, the page and the worker that runs programs. */
import type { UnitSystem } from "@nomata/report";

export interface Example {
  readonly name: string;
  readonly group: string;
  readonly about: string;
  readonly code: string;
}

export interface Library {
  readonly examples: readonly Example[];
  /** Texts by path. */
  readonly declarations: Readonly<Record<string, string>>;
  /** Paths by import specifier. */
  readonly entries: Readonly<Record<string, string>>;
}

export interface Job {
  readonly code: string;
  readonly units: UnitSystem;
}

export interface Failure {
  readonly name: string;
  readonly message: string;
  /** In the program. */
  readonly line?: number;
}

export type Level = "log" | "warn" | "error";

export interface Ending {
  readonly failure?: Failure;
  readonly summary?: string;
  /** A whole HTML page. */
  readonly report?: string;
  /** As SVG, of a plant that has no solution to report. */
  readonly diagram?: string;
}

export type Message =
  | { readonly kind: "started" }
  | { readonly kind: "printed"; readonly level: Level; readonly text: string }
  | { readonly kind: "drawn"; readonly svg: string }
  | ({ readonly kind: "ended" } & Ending);
