// Writes the synthetic Parquet samples into the current folder. Needs: npm install apache-arrow parquet-wasm @duckdb/node-api
import { writeFileSync } from "node:fs";
import { DuckDBInstance } from "@duckdb/node-api";
import * as arrow from "apache-arrow";
import * as parquet from "parquet-wasm/node";

// As pandas lays a frame out: its index last, in nanoseconds of UTC, and named in the metadata.
const nanoseconds = BigInt64Array.from([0, 1, 2], (hour) => BigInt(Date.UTC(2030, 0, 1, hour)) * 1000000n);
const frame = new arrow.Table({
  "('Wind', 'Actual Aggregated')": arrow.vectorFromArray([0.25, null, 0.75], new arrow.Float32()),
  __index_level_0__: arrow.makeVector(arrow.makeData({ type: new arrow.TimestampNanosecond("Europe/Berlin"), data: nanoseconds })),
});
const properties = new parquet.WriterPropertiesBuilder()
  .setCompression(parquet.Compression.SNAPPY)
  .setMaxRowGroupSize(2)
  .setKeyValueMetadata(new Map([["pandas", JSON.stringify({ index_columns: ["__index_level_0__"] })]]))
  .build();
writeFileSync("frame.parquet", parquet.writeParquet(parquet.Table.fromIPCStream(arrow.tableToIPC(frame, "stream")), properties));

const duck = await (await DuckDBInstance.create()).connect();
await duck.run(`COPY (SELECT 'Køge' AS name, 7::BIGINT AS whole, 200::UTINYINT AS small, 12.25::DECIMAL(9, 2) AS exact, true AS flag,
  DATE '2030-01-31' AS day, TIME '18:15:00' AS clock, TIMESTAMP '2030-01-31 18:15:00' AS naive, '1.5' AS digits, NULL::DOUBLE AS nothing,
  [1, 2] AS list, 'x'::BLOB AS geometry) TO 'kinds.parquet' (COMPRESSION zstd)`);
