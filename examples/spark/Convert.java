import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/**
 * Converts a large file to a Parquet data set, a part for each task, and prints the result of a
 * query on the table `records`. Every machine needs `dfdlc` on its PATH, and the same files at the
 * same absolute paths.
 *
 * <pre>spark-submit --class Convert convert.jar FILE FOLDER PARTS QUERY -s SCHEMA --records PATH</pre>
 */
public final class Convert {
  public static void main(String[] arguments) throws Exception {
    if (arguments.length < 6) {
      System.err.println("usage: Convert FILE FOLDER PARTS QUERY -s SCHEMA --records PATH");
      System.exit(2);
    }
    String file = arguments[0], folder = arguments[1], parts = arguments[2], query = arguments[3];
    List<String> flags = List.of(Arrays.copyOfRange(arguments, 4, arguments.length));

    List<String> ranges = dfdlc("split", flags, "--parts", parts, file).lines()
        .filter(line -> line.startsWith("{\"from\""))
        .map(line -> line.replaceAll(".*\"from\":(\\d+),\"to\":(\\d+).*", "$1:$2"))
        .toList();
    if (ranges.isEmpty()) throw new IOException(file + " is empty");
    // This fails if the folder exists, so that no part of an earlier run joins the data set.
    Files.createDirectory(Path.of(folder));

    try (SparkSession spark = SparkSession.builder().appName("dfdlc").getOrCreate()) {
      new JavaSparkContext(spark.sparkContext()).parallelize(ranges, ranges.size()).foreach(range -> {
        // dfdlc writes a file whole or not at all, so a task that fails or runs twice does no harm.
        String part = "%s/part-%05d.parquet".formatted(folder, TaskContext.getPartitionId());
        System.err.print(dfdlc("parse", flags, "--range", range, "-I", "parquet", "-o", part, file));
      });
      Files.createFile(Path.of(folder, "_SUCCESS"));

      spark.read().parquet("file:" + folder).createOrReplaceTempView("records");
      spark.sql(query).toJSON().collectAsList().forEach(System.out::println);
    }
  }

  /** Runs the command, and returns what it prints, warnings too. If it fails, that is thrown. */
  private static String dfdlc(String verb, List<String> flags, String... operands)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of("dfdlc", verb));
    command.addAll(flags);
    command.addAll(List.of(operands));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes());
    if (process.waitFor() != 0) throw new IOException(output);
    return output;
  }
}
