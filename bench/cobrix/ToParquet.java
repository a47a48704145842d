import java.io.BufferedReader;
import java.io.InputStreamReader;
import org.apache.spark.sql.SparkSession;

/** Converts a file of fixed-length records to Parquet for each line of its input, and prints the milliseconds. */
public final class ToParquet {
  public static void main(String[] arguments) throws Exception {
    String copybook = arguments[0], data = arguments[1], output = arguments[2];
    SparkSession spark = SparkSession.builder()
        .master("local[1]")
        .config("spark.ui.enabled", "false")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.sql.warehouse.dir", output + "-warehouse")
        .config("spark.log.level", "ERROR")
        .getOrCreate();
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in));
    while (requests.readLine() != null) {
      long start = System.nanoTime();
      spark.read().format("cobol")
          .option("copybook", copybook)
          .option("ebcdic_code_page", "cp037")
          .load(data)
          .coalesce(1)
          .write().mode("overwrite").option("compression", "snappy").parquet(output);
      System.out.println((System.nanoTime() - start) / 1e6);
    }
    spark.stop();
  }
}
