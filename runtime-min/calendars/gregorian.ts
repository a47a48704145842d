// Arithmetic on the proleptic Gregorian calendar of XML Schema, in which year 0 is 1 BC.

export const millisecondsPerDay = 86_400_000;

export interface GregorianDate {
  year: number;
  month: number;
  day: number;
}

export function floorModulo(dividend: number, divisor: number): number {
  return dividend - Math.floor(dividend / divisor) * divisor;
}

export function daysInGregorianMonth(year: number, month: number): number {
  if (month !== 2) return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

export function isGregorianDate(year: number, month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && day <= daysInGregorianMonth(year, month);
}

/** Days since 1970-01-01. A month or day out of its range carries over. */
export function epochDayOf(year: number, month: number, day: number): number {
  // Years that start in March have their leap day last.
  const marchYear = year + Math.floor((month - 3) / 12);
  const leapDays =
    Math.floor(marchYear / 4) - Math.floor(marchYear / 100) + Math.floor(marchYear / 400);
  const daysBeforeMonth = Math.floor((153 * floorModulo(month - 3, 12) + 2) / 5);
  return marchYear * 365 + leapDays + daysBeforeMonth + day - 719_469;
}

const daysPer400Years = 146_097;

export function dateOfEpochDay(epochDay: number): GregorianDate {
  const cycle = Math.floor((epochDay + 719_468) / daysPer400Years);
  const dayOfCycle = (epochDay + 719_468 - cycle * daysPer400Years) | 0;
  // Counted in quarters of a day, centuries and years are each of one length.
  const century = ((4 * dayOfCycle + 3) / daysPer400Years) | 0;
  const dayOfCentury = dayOfCycle - century * 36_524;
  const yearOfCentury = ((4 * dayOfCentury + 3) / 1461) | 0;
  const daysSinceMarch = dayOfCentury - ((yearOfCentury * 1461) >> 2);
  const marchYear = (cycle * 400 + century * 100 + yearOfCentury) | 0;
  const monthsSinceMarch = ((5 * daysSinceMarch + 2) / 153) | 0;
  return {
    year: monthsSinceMarch < 10 ? marchYear : marchYear + 1,
    month: monthsSinceMarch < 10 ? monthsSinceMarch + 3 : monthsSinceMarch - 9,
    day: daysSinceMarch - (((153 * monthsSinceMarch + 2) / 5) | 0) + 1,
  };
}

/** From 0 for Sunday to 6 for Saturday. */
export function weekdayOfEpochDay(epochDay: number): number {
  return floorModulo(epochDay + 4, 7);
}
