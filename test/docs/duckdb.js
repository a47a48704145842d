import { DuckDBInstance } from "@duckdb/node-api";

/* Runs the query of `duckdb -csv -c QUERY` with DuckDB's library, so that no program need be installed. */

const connection = await (await DuckDBInstance.create()).connect();
const result = await connection.runAndReadAll(process.argv.at(-1));
for (const row of [result.columnNames(), ...result.getRowsJson()]) {
  console.log(row.map((value) => value ?? "NULL").join(","));
}
