import { ExiEncoder } from "../../../../runtime-min/exi/encoder.js";
import type { NodeListener } from "../../../../runtime-min/infoset/document.js";
import { XmlInfosetParser } from "../../../../runtime-min/infoset/xml-parser.js";
import type { ConversionFlags } from "../../flags.js";
import { openDocumentOutput, type Output } from "../../output.js";

/** Encodes each element once it has ended, and drops it. Those around it are started on the way. */
function encodingListener(encoder: ExiEncoder): NodeListener {
  return (node, ancestors) => {
    while (encoder.depth <= ancestors.length) {
      const { namespace = "", name } = ancestors[encoder.depth] ?? node;
      encoder.start(namespace, name);
    }
    if (node.nil) encoder.nil();
    else if (!node.children) encoder.text(node.text);
    encoder.end();
    ancestors.at(-1)?.children!.pop();
  };
}

export function openInfosetOutput(flags: ConversionFlags): Output {
  return withExi(openDocumentOutput(flags.output), flags);
}

/** For EXI, an output that takes the XML of one document piece by piece, and encodes that. */
export function withExi(output: Output, { exi }: ConversionFlags): Output {
  if (!exi) return output;
  const listener = encodingListener(new ExiEncoder(exi.schema, output.write));
  const parser = new XmlInfosetParser({ limits: { maxInfosetDepth: Infinity } }, listener);
  const decoder = new TextDecoder();
  return {
    write(xml) {
      parser.write(typeof xml === "string" ? xml : decoder.decode(xml, { stream: true }));
    },
    close(isComplete) {
      let isWritten = false;
      try {
        if (isComplete) parser.end();
        isWritten = isComplete;
      } finally {
        output.close(isWritten);
      }
    },
  };
}
