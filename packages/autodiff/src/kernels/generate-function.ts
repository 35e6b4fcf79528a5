let mayGenerate = true;

/** A function from its source, which must hold no text of a user's. Undefined where a page's policy forbids that. */
export function generateFunction<Signature>(parameters: string, body: string): Signature | undefined {
  try {
    return mayGenerate ? (new Function(parameters, body) as Signature) : undefined;
  } catch (error) {
    if (!(error instanceof EvalError)) throw error;
    mayGenerate = false;
    return undefined;
  }
}
