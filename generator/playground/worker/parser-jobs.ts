import { explainData } from "../../explain/explain-data.js";
import { viewModelOf } from "../../explain/view-model.js";
import { baseNameOf, type DataFile, type Project, type Work } from "../project.js";
import { check } from "./check.js";
import { decodeSource } from "./decode-source.js";
import { withValue } from "./edit-value.js";
import { formatOf } from "./format.js";
import { seek, type Target } from "./seek.js";
import { tdmlFilesOf } from "./tdml-case.js";

export type InfosetSyntax = "xml" | "json";

/** All that the page asks of the compiler, but for the generated TypeScript. */
export const parserJobs = {
  check,

  async decode(files: readonly DataFile[]) {
    return files.map(decodeSource);
  },

  /** Every step from `fromSerial` on, until there are too many to show. */
  async explain({ project, data, fromSerial }: Work & { readonly fromSerial: number }) {
    const format = await formatOf(project);
    const { traced, terms } = format;
    const parsers = { traced, terms, ...(project.validate && { plain: format.plain }) };
    return viewModelOf(explainData(parsers, data.bytes, { fromSerial }), {
      fileOf: ({ schemaFile }) =>
        project.files.find(({ name }) => baseNameOf(name) === schemaFile)?.name,
    });
  },

  async seek({ project, data, target }: Work & { readonly target: Target }) {
    return seek(await formatOf(project), data.bytes, target);
  },

  async setValue(input: Work & { readonly serial: number; readonly text: string | null }) {
    return withValue(await formatOf(input.project), input.data.bytes, input.serial, input.text);
  },

  async printInfoset(
    input: Work & { readonly syntax: InfosetSyntax; readonly maxLength?: number },
  ) {
    const { project, data, syntax, maxLength } = input;
    const format = await formatOf(project);
    const infoset = format.parse(data.bytes);
    const { toXml, toJson } = format.plain;
    return (syntax === "xml" ? toXml : toJson)(infoset).slice(0, maxLength);
  },

  async unparse(input: { project: Project; syntax: InfosetSyntax; text: string }) {
    const format = await formatOf(input.project);
    const { fromXml, fromJson } = format.plain;
    return format.unparse((input.syntax === "xml" ? fromXml : fromJson)(input.text));
  },

  async printTdml({ project, data }: Work) {
    return tdmlFilesOf(await formatOf(project), data, project.validate);
  },
};
