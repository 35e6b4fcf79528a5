/** In a routine that is also compiled to WebAssembly, an index or a count: a whole number of 32 bits. */
export type int = number;
/** There, any other number. A variable that starts at a whole number is an `int` unless it is declared so. */
export type float = number;
