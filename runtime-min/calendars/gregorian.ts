// Arithmetic on the proleptic Gregorian calendar of XML Schema, in which year 0 is 1 BC.

export const millisecondsPerDay = 86_400_000;

export interface GregorianDate {
  year: number;
  month: number;
  day: number;
}

export function floorModulo(dividend: number, divisor: number): number {
  return ((dividend % divisor) + divisor) % divisor;
}

export function daysInGregorianMonth(year: number, month: number): number {
  if (month !== 2) return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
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

export function dateOfEpochDay(epochDay: number): GregorianDate {
  let marchYear = Math.floor((epochDay + 719_468) / 365.2425) + 1;
  while (epochDayOf(marchYear, 3, 1) > epochDay) marchYear--;
  const daysSinceMarch = epochDay - epochDayOf(marchYear, 3, 1);
  const monthsSinceMarch = Math.floor((5 * daysSinceMarch + 2) / 153);
  return {
    year: monthsSinceMarch < 10 ? marchYear : marchYear + 1,
    month: ((monthsSinceMarch + 2) % 12) + 1,
    day: daysSinceMarch - Math.floor((153 * monthsSinceMarch + 2) / 5) + 1,
  };
}

/** From 0 for Sunday to 6 for Saturday. */
export function weekdayOfEpochDay(epochDay: number): number {
  return floorModulo(epochDay + 4, 7);
}
