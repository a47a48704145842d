import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import org.apache.daffodil.api.*;

/**
 * Lists the tunables, and answers one question a line: direction, schema, tunables and input in hex,
 * with tabs between.
 * An answer is "= ok" with the output in hex, or "= schema" or "= data" with a message.
 */
public class Answers {
  static final HexFormat HEX = HexFormat.of();

  public static void main(String[] arguments) throws IOException {
    var names = org.apache.daffodil.lib.iapi.DaffodilTunables.apply().productElementNames();
    while (names.hasNext()) System.out.println("tunable " + names.next());
    var lines = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line; (line = lines.readLine()) != null; ) {
      String answer;
      try {
        answer = answer(line.split("\t", -1));
      } catch (Exception thrown) {
        answer = refusal("data", thrown);
      }
      System.out.println("= " + answer);
    }
  }

  static String refusal(String kind, Object reason) {
    return kind + "\t" + HEX.formatHex(reason.toString().getBytes(StandardCharsets.UTF_8));
  }

  static String answer(String[] fields) throws Exception {
    var compiler = Daffodil.compiler();
    for (String setting : fields[2].split(",")) {
      if (!setting.isEmpty()) compiler = compiler.withTunable(setting.split("=")[0], setting.split("=")[1]);
    }
    var factory = compiler.compileFile(new File(fields[1]));
    if (factory.isError()) return refusal("schema", factory.getDiagnostics());
    var processor = factory.onPath("/");
    if (processor.isError()) return refusal("schema", processor.getDiagnostics());
    var input = new ByteArrayInputStream(HEX.parseHex(fields[3]));
    var output = new ByteArrayOutputStream();
    WithDiagnostics result;
    if (fields[0].equals("unparse")) {
      var channel = java.nio.channels.Channels.newChannel(output);
      result = processor.unparse(Daffodil.newXMLTextInfosetInputter(input), channel);
    } else {
      var outputter = Daffodil.newXMLTextInfosetOutputter(output, true);
      result = processor.parse(Daffodil.newInputSourceDataInputStream(input), outputter);
    }
    if (result.isError()) return refusal("data", result.getDiagnostics());
    return "ok\t" + HEX.formatHex(output.toByteArray());
  }
}
