/**
 * The type of a checked argument: the argument's own type if there is no problem, and else the sentence that states
 * the problem, which the compiler then prints as the type that it expected.
 */
export type Checked<Argument, Problem> = [Problem] extends [never] ? Argument : Problem;

/** The first of two problems, either of which may be `never`. */
export type Either<First, Second> = [First] extends [never] ? Second : First;

/** Whether a string type is a pattern, such as `string` or `H${number}`, that the compiler cannot check. */
export type IsPattern<Text extends string> = Record<never, never> extends Record<Text, 0> ? true : false;

/** The type-level `words.join(", ")`. */
export type Join<Words> = Words extends readonly [infer First extends string, ...infer Rest]
  ? Rest extends readonly []
    ? First
    : `${First}, ${Join<Rest>}`
  : "none";
