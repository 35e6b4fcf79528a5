/** The named dimensions, as types: `Quantity<Pressure>`. */

export type Dimensionless = "dimensionless";
export type Mass = "mass";
export type Length = "length";
export type Time = "time";
export type Temperature = "temperature";
export type Amount = "amount";
export type Area = "area";
export type Volume = "volume";
export type Pressure = "pressure";
export type Energy = "energy";
export type Power = "power";
export type Density = "density";
export type Concentration = "concentration";
export type MassFlow = "mass flow";
export type MolarFlow = "molar flow";
export type VolumeFlow = "volume flow";
export type MolarMass = "molar mass";
export type MolarVolume = "molar volume";
export type MolarEnergy = "molar energy";
export type MolarEntropy = "molar entropy";
