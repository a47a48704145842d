import type { ElementTerm } from "../../generator/terms/term.js";
import { code, rt } from "../code/code.js";
import type { Occurrences, Place } from "../context/place.js";
import { Counted } from "./occurrences.js";
import { TreeSink } from "./tree.js";

/** Daffodil's rules ask whether an element has children, so there an array keeps its length. */
class Dropped extends Counted {
  override finish(place: Place): void {
    if (!place.plan.tunables.daffodilCompatibility) return;
    const type = place.sink.keptType(place.frame.type, this.element);
    const items = place.out.constant(`${this.element.name}Items`, code`[] as ${type}`);
    place.out.line(code`${rt.standFor}(${items}, ${this.count});`);
    place.sink.store(place, this.element, items);
  }
}

/** For a parse whose infoset nobody wants. It keeps only the arrays that expressions need. */
export class NothingSink extends TreeSink {
  protected override list(place: Place, element: ElementTerm, isInterleaved: boolean): Occurrences {
    const isNeeded = place.plan.needs.parse.of(place.frame.type, element).size > 0;
    return isNeeded ? super.list(place, element, isInterleaved) : new Dropped(place, element);
  }
}
