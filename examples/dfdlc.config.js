/** What `npm run fixtures` generates. Every schema needs an entry, or a configuration beside it. */
const examples = {
  capture: { records: "packet" },
  catalogue: { records: "item" },
  copybook: {
    schema: "copybook/orders.cpy",
    records: "record",
    copybook: { framing: "rdw", views: ["PERSON:IS-PERSON", "COMPANY:IS-COMPANY"] },
  },
  csv: { records: "row" },
  hl7: {},
  mqtt: { only: "parse" },
  plugins: {
    schema: "plugins/terminal.dfdl.xsd",
    records: "payment",
    plugins: ["./plugins/plugins.ts"],
  },
  riff: { only: "parse,unparse", tunables: { allowRecursion: true } },
  zip: { only: "parse" },
};

export default {
  runtime: "../generated-fixtures/runtime",
  schemas: Object.entries(examples).map(([name, settings]) => ({
    schema: `${name}/${name}.dfdl.xsd`,
    out: `../generated-fixtures/${name}`,
    ...settings,
  })),
};
