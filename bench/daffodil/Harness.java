import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.daffodil.api.Daffodil;
import org.apache.daffodil.api.DataProcessor;
import org.apache.daffodil.api.Diagnostic;
import org.apache.daffodil.api.WithDiagnostics;
import org.apache.daffodil.api.infoset.InfosetOutputter;

/** Drives Daffodil through its public API. The settings are system properties: see harness.js. */
public final class Harness {
  private static final String TUNABLE = "tunable.";
  private static final BufferedReader ORDERS = new BufferedReader(new InputStreamReader(System.in));

  private static String setting(String name) {
    return System.getProperty(name);
  }

  private static void check(WithDiagnostics outcome) {
    if (!outcome.isError()) return;
    outcome.getDiagnostics().stream().filter(Diagnostic::isError).forEach(System.err::println);
    System.exit(1);
  }

  private static DataProcessor compile() {
    var compiler = Daffodil.compiler();
    for (String name : System.getProperties().stringPropertyNames()) {
      if (!name.startsWith(TUNABLE)) continue;
      compiler = compiler.withTunable(name.substring(TUNABLE.length()), setting(name));
    }
    var factory = compiler.compileFile(new File(setting("schema")), setting("root"));
    check(factory);
    var processor = factory.onPath("/");
    check(processor);
    return processor;
  }

  /** Parses document after document until the data ends. */
  private static void parse(DataProcessor processor, byte[] data, Supplier<InfosetOutputter> sinks) {
    var input = Daffodil.newInputSourceDataInputStream(data);
    while (input.hasData()) check(processor.parse(input, sinks.get()));
  }

  /** The milliseconds of each pass, for at least the given time. */
  private static List<Double> repeat(Runnable pass, String milliseconds) {
    var times = new ArrayList<Double>();
    long end = System.nanoTime() + Long.parseLong(milliseconds) * 1_000_000;
    while (times.isEmpty() || System.nanoTime() < end) {
      long start = System.nanoTime();
      pass.run();
      times.add((System.nanoTime() - start) / 1e6);
    }
    return times;
  }

  /** Warms up, and then takes a turn for each line of input until one is empty. */
  private static void takeTurns(Runnable pass) throws IOException {
    System.out.println(repeat(pass, setting("warmUp")));
    for (String line; (line = ORDERS.readLine()) != null && !line.isEmpty(); ) {
      System.out.println(repeat(pass, line));
    }
  }

  /** Parsing is timed first, while the JVM has seen only one kind of outputter. */
  private static void measure(DataProcessor processor, byte[] data) throws IOException {
    takeTurns(() -> parse(processor, data, Daffodil::newNullInfosetOutputter));

    var infosets = new ArrayList<Recording>();
    parse(processor, data, () -> {
      infosets.add(new Recording());
      return infosets.get(infosets.size() - 1);
    });
    var bytes = new ByteArrayOutputStream(data.length);
    takeTurns(() -> {
      bytes.reset();
      var channel = Channels.newChannel(bytes);
      for (var infoset : infosets) check(processor.unparse(infoset.replay(), channel));
    });
    Files.write(Path.of(setting("unparsed")), bytes.toByteArray());

    var xml = new ByteArrayOutputStream();
    parse(processor, data, () -> {
      if (xml.size() > 0) xml.write(0);
      return Daffodil.newXMLTextInfosetOutputter(xml, false);
    });
    Files.write(Path.of(setting("infosets")), xml.toByteArray());
  }

  /** From data to indented JSON or XML in memory, and back. A NUL follows each document but the last. */
  private static void convert(DataProcessor processor, byte[] data) throws IOException {
    boolean isJson = setting("form").equals("json");
    var text = new ByteArrayOutputStream();
    var starts = new ArrayList<Integer>();
    takeTurns(() -> {
      text.reset();
      starts.clear();
      parse(processor, data, () -> {
        if (text.size() > 0) text.write(0);
        starts.add(text.size());
        return isJson
            ? Daffodil.newJsonInfosetOutputter(text, true)
            : Daffodil.newXMLTextInfosetOutputter(text, true);
      });
    });
    byte[] infosets = text.toByteArray();
    Files.write(Path.of(setting("infosets")), infosets);

    starts.add(infosets.length + 1);
    var bytes = new ByteArrayOutputStream(data.length);
    takeTurns(() -> {
      bytes.reset();
      var channel = Channels.newChannel(bytes);
      for (int index = 1; index < starts.size(); index++) {
        int start = starts.get(index - 1);
        var input = new ByteArrayInputStream(infosets, start, starts.get(index) - 1 - start);
        var inputter =
            isJson ? Daffodil.newJsonInfosetInputter(input) : Daffodil.newXMLTextInfosetInputter(input);
        check(processor.unparse(inputter, channel));
      }
    });
    Files.write(Path.of(setting("unparsed")), bytes.toByteArray());
  }

  private static void save(DataProcessor processor) throws IOException {
    try (var file = Files.newOutputStream(Path.of(setting("saved")))) {
      processor.save(Channels.newChannel(file));
    }
  }

  private static byte[] data() throws IOException {
    return Files.readAllBytes(Path.of(setting("data")));
  }

  public static void main(String[] arguments) throws Exception {
    switch (arguments[0]) {
      case "compile" -> compile();
      case "measure" -> measure(compile(), data());
      case "convert" -> convert(compile(), data());
      case "save" -> save(compile());
      case "reload" -> {
        var processor = Daffodil.compiler().reload(new File(setting("saved")));
        parse(processor, data(), Daffodil::newNullInfosetOutputter);
      }
      default -> throw new IllegalArgumentException("unknown command " + arguments[0]);
    }
  }
}
