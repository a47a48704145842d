import type { PageModel } from "../model.js";
import { setText } from "./dom.js";
import { SchemaListing } from "./schema-listing.js";
import { ExplanationView } from "./view.js";

/* The script of the page that `explain --html` writes. */

const byId = (id: string) => document.getElementById(id)!;
const model = JSON.parse(byId("model").textContent) as PageModel;
const buffers = model.buffers.map(({ base64, ...buffer }) => {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  return { ...buffer, bytes };
});

setText(byId("title"), model.title);
document.title = byId("title").textContent;
const schema = new SchemaListing(byId("schema"), model);
const view = new ExplanationView({
  tree: byId("tree"),
  bytes: byId("bytes"),
  detail: byId("detail"),
  status: byId("status"),
  schema,
});
schema.connect(view);
view.show({ ...model, buffers });
view.selectFirst();
byId("tree").querySelector<HTMLElement>(".list")!.focus({ preventScroll: true });
