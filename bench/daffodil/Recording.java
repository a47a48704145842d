import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.daffodil.api.Daffodil.InfosetInputterEventType;
import org.apache.daffodil.api.infoset.InfosetArray;
import org.apache.daffodil.api.infoset.InfosetComplexElement;
import org.apache.daffodil.api.infoset.InfosetElement;
import org.apache.daffodil.api.infoset.InfosetInputter;
import org.apache.daffodil.api.infoset.InfosetOutputter;
import org.apache.daffodil.api.infoset.InfosetSimpleElement;
import org.apache.daffodil.runtime1.dpath.NodeInfo;

/** An infoset as a flat list of events, so that unparsing pays for no XML and walks no tree. */
final class Recording extends InfosetOutputter {
  private record Event(
      InfosetInputterEventType type, String name, String namespace, String text, Boolean nilled) {}

  private final List<Event> events = new ArrayList<>();

  private void add(InfosetInputterEventType type, InfosetElement element, String text) {
    var metadata = element.metadata();
    Boolean nilled = element.isNilled() ? Boolean.TRUE : null;
    events.add(new Event(type, metadata.name(), metadata.namespace(), text, nilled));
  }

  @Override
  public void reset() {
    events.clear();
  }

  @Override
  public void startDocument() {
    events.add(new Event(InfosetInputterEventType.StartDocument, null, null, null, null));
  }

  @Override
  public void endDocument() {
    events.add(new Event(InfosetInputterEventType.EndDocument, null, null, null, null));
  }

  @Override
  public void startSimple(InfosetSimpleElement element) {
    add(InfosetInputterEventType.StartElement, element, element.isNilled() ? "" : element.getText());
  }

  @Override
  public void endSimple(InfosetSimpleElement element) {
    add(InfosetInputterEventType.EndElement, element, null);
  }

  @Override
  public void startComplex(InfosetComplexElement element) {
    add(InfosetInputterEventType.StartElement, element, null);
  }

  @Override
  public void endComplex(InfosetComplexElement element) {
    add(InfosetInputterEventType.EndElement, element, null);
  }

  @Override
  public void startArray(InfosetArray array) {}

  @Override
  public void endArray(InfosetArray array) {}

  InfosetInputter replay() {
    return new InfosetInputter() {
      private int index = 0;

      @Override
      public InfosetInputterEventType getEventType() {
        return events.get(index).type();
      }

      @Override
      public String getLocalName() {
        return events.get(index).name();
      }

      @Override
      public String getNamespaceURI() {
        return events.get(index).namespace();
      }

      @Override
      public String getSimpleText(NodeInfo.Kind kind, Map<String, String> properties) {
        return events.get(index).text();
      }

      @Override
      public Boolean isNilled() {
        return events.get(index).nilled();
      }

      @Override
      public boolean hasNext() {
        return index + 1 < events.size();
      }

      @Override
      public void next() {
        index++;
      }

      @Override
      public void fini() {}
    };
  }
}
