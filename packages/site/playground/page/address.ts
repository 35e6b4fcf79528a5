/** The page's address holds its program, so that a reload keeps it and a link shares it. */
export type Choice = { readonly example: string } | { readonly code: string };

export function readAddress(): Choice | undefined {
  const fields = new URLSearchParams(location.hash.slice(1));
  const [code, example] = [fields.get("code"), fields.get("example")];
  if (code !== null) return { code };
  return example === null ? undefined : { example };
}

export function writeAddress(choice: Choice): void {
  history.replaceState(history.state, "", `#${new URLSearchParams(choice)}`);
}
