/** Type-level arithmetic on the small integers that are exponents of base units. Out of range, it gives `number`. */

// biome-ignore format: a table
interface Next {
  "-12": -11; "-11": -10; "-10": -9; "-9": -8; "-8": -7; "-7": -6; "-6": -5; "-5": -4; "-4": -3; "-3": -2; "-2": -1;
  "-1": 0; "0": 1; "1": 2; "2": 3; "3": 4; "4": 5; "5": 6; "6": 7; "7": 8; "8": 9; "9": 10; "10": 11; "11": 12;
}

// biome-ignore format: a table
interface Halves {
  "-12": -6; "-10": -5; "-8": -4; "-6": -3; "-4": -2; "-2": -1; "0": 0; "2": 1; "4": 2; "6": 3; "8": 4; "10": 5; "12": 6;
}

type Lookup<Table, N> = N extends number ? (`${N}` extends keyof Table ? Table[`${N}`] : number) : number;

type Negate<N> = N extends 0
  ? 0
  : `${N & number}` extends `-${infer Positive extends number}`
    ? Positive
    : `-${N & number}` extends `${infer Negative extends number}`
      ? Negative
      : number;

type Previous<N> = Negate<Lookup<Next, Negate<N>>>;
type IsNegative<N> = `${N & number}` extends `-${string}` ? true : false;

type Add<A, B> = number extends A | B
  ? number
  : B extends 0
    ? A
    : IsNegative<B> extends true
      ? Add<Previous<A>, Lookup<Next, B>>
      : Add<Lookup<Next, A>, Previous<B>>;

type Times<A, N, Sum = 0> = A extends 0
  ? 0
  : number extends A | N
    ? number
    : N extends 0
      ? Sum
      : N extends 0.5
        ? Lookup<Halves, A>
        : IsNegative<N> extends true
          ? Negate<Times<A, Negate<N>>>
          : Times<A, Previous<N>, Add<Sum, A>>;

/** The exponents of kg, m, s, K and mol. */
export type Exponents = readonly [number, number, number, number, number];

export type AddExponents<A, B> = { [Index in keyof A]: Add<A[Index], B[Index & keyof B]> };
export type ScaleExponents<A, Factor> = { [Index in keyof A]: Times<A[Index], Factor> };
