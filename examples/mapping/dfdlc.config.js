export default {
  runtime: "generated/runtime",
  only: "streams,validate",
  schemas: [
    { schema: "edifact.dfdl.xsd", records: "order", out: "generated/edifact" },
    { schema: "warehouse.dfdl.xsd", records: "order", out: "generated/warehouse" },
  ],
};
