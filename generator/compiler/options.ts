import type { Feature } from "../../templates/api/features.js";
import type { CopybookOptions } from "../copybook/options.js";
import type { Diagnostic } from "../diagnostics/diagnostics.js";
import type { Host } from "../host/host.js";
import type { CaseNaming, EnumerationMode } from "../terms/reader.js";
import type { XmlElement } from "../xml/element.js";

export interface CompileOptions {
  /** A file, a location on `paths`, or an xs:schema element that is already read. */
  readonly schema: string | XmlElement;
  /** How to read the data, where `schema` is a COBOL copybook: a .cpy, .cob or .cbl file. */
  readonly copybook?: CopybookOptions | undefined;
  /** `name` or `{namespace}name`. The default is the first global element. */
  readonly root?: string | undefined;
  /** Folders that stand for the root of an absolute schemaLocation. */
  readonly paths?: readonly string[] | undefined;
  /** Finds and reads the schemas. The default is the file system. */
  readonly host?: Host | undefined;
  /** The repeating element that `cursor` yields, as a path from below the root. */
  readonly records?: string | undefined;
  /** The only fields to parse, as paths from below the record, such as "id,address/city". */
  readonly select?: string | readonly string[] | undefined;
  /** The only branches to keep of the choices that have them, such as "ORDERS,INVOIC". */
  readonly branches?: string | readonly string[] | undefined;
  /** With "distinct", a `$case` is named after what tells its branch from the others. */
  readonly caseNames?: CaseNaming | undefined;
  /**
   * With "proved", a value that parsing confines to its xs:enumeration has exactly that union as
   * its type. With "checked", parsing confines them all. The default, "open", adds the plain type.
   */
  readonly enumerations?: EnumerationMode | undefined;
  /** With "number", no integer is a `bigint`, and one beyond 53 bits is an error. */
  readonly int64?: "bigint" | "number" | undefined;
  readonly tunables?: Readonly<Record<string, string | number | boolean>> | undefined;
  /** Defaults for external variables, by `name`, `prefix:name` or `{namespace}name`. */
  readonly variables?: Readonly<Record<string, string>> | undefined;
  /** Modules whose exports are layers, functions and character sets. */
  readonly plugins?: readonly string[] | undefined;
  /** Code pages, or "all", that an encoding which is an expression may select beside the usual. */
  readonly extraEncodings?: readonly string[] | undefined;
  /** False emits only the general code, which must give the same results. */
  readonly fastPaths?: boolean | undefined;
  /**
   * The features to generate, such as "parse,json". The default is all but "description" and "convert". A list of
   * no names but "parse", "unparse", "cursor" and "description" keeps XML, JSON and validation.
   */
  readonly only?: string | readonly Feature[] | undefined;
  /** Features to generate beside those, such as "convert". */
  readonly with?: string | readonly Feature[] | undefined;
  /** Add a traced parser, with which `safeParse` can return the part that did parse. */
  readonly partial?: boolean | undefined;
  /** Start each message of a cursor or a writer at the bit after the last, and not on a byte. */
  readonly packed?: boolean | undefined;
  /** With "null", a value that cannot be converted is null, and is reported as invalid. */
  readonly badValues?: "fail" | "null" | undefined;
  /** Warn of each feature in use that Daffodil would refuse or ignore. */
  readonly portable?: boolean | undefined;
  readonly onWarning?: ((warning: Diagnostic) => void) | undefined;
}
