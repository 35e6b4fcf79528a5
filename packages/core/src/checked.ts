/**
 * The type of a checked argument: the argument's own type if there is no problem, and else the sentence that states
 * the problem, which the compiler then prints as the type that it expected.
 */
export type Checked<Argument, Problem> = [Problem] extends [never] ? Argument : Problem;

/**
 * Whether `A` fits `B`. Unlike a bare `extends`, it gives an answer inside a generic function, where they hold type
 * parameters.
 */
export type Fits<A, B> = { is: A } extends { is: B } ? true : false;

/** The first of two problems, either of which may be `never`. */
export type Either<First, Second> = [First] extends [never] ? Second : First;

/** Whether a string type is a pattern, such as `string` or `H${number}`, that the compiler cannot check. */
export type IsPattern<Text extends string> = Record<never, never> extends Record<Text, 0> ? true : false;

/** The type-level `words.join(separator)`. */
export type Join<Words, Separator extends string = ", "> = Words extends readonly [
  infer First extends string,
  ...infer Rest,
]
  ? Rest extends readonly []
    ? First
    : `${First}${Separator}${Join<Rest, Separator>}`
  : "none";
