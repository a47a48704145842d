import { exitCodes } from "./exit-codes.js";

export const daffodilCodesFlag = "--daffodil-exit-codes";

const codes = {
  failure: 1,
  fileNotFound: 2,
  bugFound: 4,
  notYetImplemented: 5,
  parseError: 20,
  unparseError: 21,
  testError: 24,
  performanceTestError: 25,
  leftOverData: 31,
  unableToCreateProcessor: 35,
  usage: 64,
};

/** What Daffodil's command ends with where one of dfdlc's ends with `code`. */
export function daffodilExitCode(
  code: number,
  command: string | undefined,
  isLeftOver: boolean,
): number {
  const failures: Partial<Record<string, number>> = {
    test: codes.testError,
    performance: codes.performanceTestError,
  };
  const inData = command === "unparse" ? codes.unparseError : codes.parseError;
  const byName: Record<keyof typeof exitCodes, number> = {
    failure: failures[command ?? ""] ?? codes.failure,
    usage: codes.usage,
    file: codes.fileNotFound,
    schema: codes.unableToCreateProcessor,
    unsupported: codes.notYetImplemented,
    parse: isLeftOver ? codes.leftOverData : codes.parseError,
    unparse: codes.unparseError,
    validation: inData,
    limit: inData,
    rejects: inData,
    internal: codes.bugFound,
  };
  const name = (Object.keys(exitCodes) as (keyof typeof exitCodes)[]).find(
    (each) => exitCodes[each] === code,
  );
  return name ? byName[name] : code;
}
