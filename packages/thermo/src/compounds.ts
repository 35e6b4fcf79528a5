export * from "./compounds/databank.generated.ts";
