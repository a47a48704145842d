import com.typesafe.config.ConfigFactory;
import java.io.FileInputStream;
import java.util.Map;
import org.apache.daffodil.validation.schematron.SchematronValidatorFactory;

/** For each pair of rules and XML in the arguments, prints a line with the failed asserts' messages. */
public class Failures {
  public static void main(String[] files) throws Exception {
    for (int at = 0; at < files.length; at += 2) {
      var settings = ConfigFactory.parseMap(Map.of("schematron", files[at]));
      var validator = new SchematronValidatorFactory().make(settings);
      var line = new StringBuilder("=");
      try (var xml = new FileInputStream(files[at + 1])) {
        for (var failure : validator.validateXML(xml).errors()) {
          line.append('\t').append(failure.getMessage().replaceAll("\\s+", " ").trim());
        }
      }
      System.out.println(line);
    }
  }
}
