import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.siemens.ct.exi.core.EXIFactory;
import com.siemens.ct.exi.core.helpers.DefaultEXIFactory;
import com.siemens.ct.exi.grammars.GrammarFactory;
import com.siemens.ct.exi.main.api.sax.EXIResult;
import com.siemens.ct.exi.main.api.sax.EXISource;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import javax.xml.parsers.SAXParserFactory;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.stream.StreamResult;
import org.apache.daffodil.api.Daffodil;
import org.apache.daffodil.api.DataProcessor;
import org.apache.daffodil.api.ParseResult;
import org.apache.xerces.xni.XMLResourceIdentifier;
import org.apache.xerces.xni.parser.XMLInputSource;
import org.xml.sax.InputSource;
import org.xml.sax.XMLReader;

/**
 * For test/slow/exi.slow.ts. Each line of the file that is named has a schema, a root, and the stems
 * of samples, with tabs between. A result that cannot be made is a file whose name ends in .error.
 */
public final class Peer {
  private static final String PARSE_RESULT =
      "urn:ogf:dfdl:2013:imp:daffodil.apache.org:2018:sax:ParseResult";

  /**
   * EXIficient makes a state for each occurrence, and takes minutes or overflows its stack for
   * thousands. A lower bound gives the same codes for as long as a sample stays below it.
   */
  private static InputStream withLowBounds(URL schema) throws IOException {
    if (!schema.getProtocol().matches("file|jar")) throw new IOException(schema + " is not local");
    try (var input = schema.openStream()) {
      var text = new String(input.readAllBytes(), ISO_8859_1);
      var lowered = text.replaceAll("maxOccurs=\"(9\\d\\d|\\d{4,})\"", "maxOccurs=\"200\"");
      return new ByteArrayInputStream(lowered.getBytes(ISO_8859_1));
    }
  }

  /** Beside the file that asks, or else on the class path. */
  private static XMLInputSource resolve(URL first, XMLResourceIdentifier id) throws IOException {
    String name = id.getLiteralSystemId();
    if (name == null) return null;
    var found = new URL(id.getBaseSystemId() == null ? first : new URL(id.getBaseSystemId()), name);
    InputStream input;
    try {
      input = withLowBounds(found);
    } catch (IOException absent) {
      found = ClassLoader.getSystemResource(name.replaceFirst("^/", ""));
      if (found == null) throw absent;
      input = withLowBounds(found);
    }
    return new XMLInputSource(null, found.toString(), null, input, null);
  }

  private static InputSource sourceOf(String file) throws IOException {
    return new InputSource(new ByteArrayInputStream(Files.readAllBytes(Path.of(file))));
  }

  private static byte[] encode(EXIFactory factory, XMLReader reader, String file) throws Exception {
    var bytes = new ByteArrayOutputStream();
    var result = new EXIResult(factory);
    result.setOutputStream(bytes);
    reader.setContentHandler(result.getHandler());
    reader.parse(sourceOf(file));
    return bytes.toByteArray();
  }

  private static byte[] decode(EXIFactory factory, String file) throws Exception {
    var bytes = new ByteArrayOutputStream();
    var source = new EXISource(factory);
    source.setInputSource(sourceOf(file));
    TransformerFactory.newInstance().newTransformer().transform(source, new StreamResult(bytes));
    return bytes.toByteArray();
  }

  private static byte[] parse(EXIFactory factory, DataProcessor processor, String file)
      throws Exception {
    var bytes = new ByteArrayOutputStream();
    var result = new EXIResult(factory);
    result.setOutputStream(bytes);
    var reader = processor.newXMLReaderInstance();
    reader.setFeature("http://xml.org/sax/features/namespace-prefixes", true);
    reader.setContentHandler(result.getHandler());
    reader.parse(Files.readAllBytes(Path.of(file)));
    var outcome = (ParseResult) reader.getProperty(PARSE_RESULT);
    if (outcome.isError()) throw new IOException(outcome.getDiagnostics().toString());
    return bytes.toByteArray();
  }

  private static byte[] unparse(EXIFactory factory, DataProcessor processor, String file)
      throws Exception {
    var bytes = new ByteArrayOutputStream();
    var reader = new EXISource(factory).getXMLReader();
    reader.setContentHandler(processor.newContentHandlerInstance(Channels.newChannel(bytes)));
    reader.parse(sourceOf(file));
    return bytes.toByteArray();
  }

  private static void keep(String file, Callable<byte[]> work) throws IOException {
    try {
      Files.write(Path.of(file), work.call());
    } catch (Exception thrown) {
      Files.writeString(Path.of(file + ".error"), String.valueOf(thrown));
    }
  }

  private static void run(String[] fields) throws Exception {
    var parsers = SAXParserFactory.newInstance();
    parsers.setNamespaceAware(true);
    var root = fields[1].isEmpty() ? null : fields[1];
    var compiled = Daffodil.compiler().compileFile(new File(fields[0]), root, null);
    var processor = compiled.isError() ? null : compiled.onPath("/");
    for (String type : new String[] {"exi", "exisa"}) {
      var factory = DefaultEXIFactory.newInstance();
      if (type.equals("exisa")) {
        var schema = new File(fields[0]).toURI().toURL();
        var grammars = GrammarFactory.newInstance();
        factory.setGrammars(
            grammars.createGrammars(withLowBounds(schema), id -> resolve(schema, id)));
      }
      for (int at = 2; at < fields.length; at++) {
        String stem = fields[at];
        String ours = stem + "." + type;
        keep(ours + ".decoded", () -> decode(factory, ours));
        var reader = parsers.newSAXParser().getXMLReader();
        keep(ours + ".encoded", () -> encode(factory, reader, stem + ".xml"));
        keep(ours + ".parsed", () -> parse(factory, processor, stem + ".data"));
        keep(ours + ".unparsed", () -> unparse(factory, processor, ours));
        keep(ours + ".again", () -> unparse(factory, processor, ours + ".parsed"));
      }
    }
  }

  public static void main(String[] arguments) throws IOException {
    for (String line : Files.readAllLines(Path.of(arguments[0]))) {
      try {
        run(line.split("\t", -1));
      } catch (Exception | Error thrown) {
        System.err.println(line.split("\t")[0] + ": " + thrown);
      }
    }
    System.exit(0);
  }
}
