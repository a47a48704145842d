/** What `npm run fixtures` generates. Every example needs an entry. */
const examples = {
  capture: { records: "packet" },
  catalogue: { records: "item" },
  csv: { records: "row" },
  hl7: {},
  plugins: {
    schema: "plugins/terminal.dfdl.xsd",
    records: "payment",
    plugins: ["./plugins/plugins.ts"],
  },
};

export default {
  runtime: "../generated-fixtures/runtime",
  schemas: Object.entries(examples).map(([name, settings]) => ({
    schema: `${name}/${name}.dfdl.xsd`,
    out: `../generated-fixtures/${name}`,
    ...settings,
  })),
};
