import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import org.apache.daffodil.api.Daffodil;
import org.apache.daffodil.api.DataProcessor;
import org.apache.daffodil.api.Diagnostic;
import org.apache.daffodil.api.WithDiagnostics;

/**
 * For scripts/fuzz/against-daffodil.js. Each argument is a folder with schema.xsd, and with inputs
 * in hexadecimal, one a line. It gets a file of results: a line for each input, or for the schema.
 */
public final class Comparison {
  private static final HexFormat HEX = HexFormat.of();

  private static String line(String verdict, Object detail) {
    return verdict + " " + String.valueOf(detail).replaceAll("\\s+", " ");
  }

  private static Object firstError(WithDiagnostics outcome) {
    return outcome.getDiagnostics().stream().filter(Diagnostic::isError).findFirst().orElse(null);
  }

  /** A good input gives its JSON infoset and the bytes that this unparses to. */
  private static String convert(DataProcessor processor, byte[] data) {
    var input = Daffodil.newInputSourceDataInputStream(data);
    var json = new ByteArrayOutputStream();
    var parsed = processor.parse(input, Daffodil.newJsonInfosetOutputter(json, false));
    if (parsed.isError()) return line("error", firstError(parsed));
    if (input.hasData()) return "error data is left over";
    var infoset = new Recording();
    processor.parse(Daffodil.newInputSourceDataInputStream(data), infoset);
    var bytes = new ByteArrayOutputStream();
    var unparsed = processor.unparse(infoset.replay(), Channels.newChannel(bytes));
    var output = unparsed.isError() ? "error" : HEX.formatHex(bytes.toByteArray());
    return "ok " + HEX.formatHex(json.toByteArray()) + " " + output;
  }

  private static void compare(Path folder) throws IOException {
    var results = new ArrayList<String>();
    var factory = Daffodil.compiler().compileFile(folder.resolve("schema.xsd").toFile());
    var processor = factory.isError() ? null : factory.onPath("/");
    if (processor == null || processor.isError()) {
      results.add(line("refused", firstError(processor == null ? factory : processor)));
    } else {
      for (String input : Files.readAllLines(folder.resolve("inputs"))) {
        try {
          results.add(convert(processor, HEX.parseHex(input)));
        } catch (Exception | Error thrown) {
          results.add(line("crash", thrown));
        }
      }
    }
    Files.write(folder.resolve("results"), results);
  }

  public static void main(String[] folders) throws IOException {
    for (String folder : folders) {
      try {
        compare(Path.of(folder));
      } catch (RuntimeException | Error thrown) {
        Files.writeString(Path.of(folder, "results"), line("refused", thrown) + "\n");
      }
    }
  }
}
