/** Ends the reason of an error that Daffodil does not have. */
export const CURED_BY_SWITCH = "; the tunable daffodilCompatibility accepts this, as Daffodil does";
