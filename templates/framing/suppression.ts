import { hasRequiredSeparator } from "../../generator/terms/daffodil-traits.js";
import type { ElementTerm, GroupTerm, Separator } from "../../generator/terms/term.js";
import { canBeZeroLength, canTrail } from "../../generator/terms/traits.js";
import type { Place } from "../context/place.js";
import type { Membership } from "./separators.js";

/* Which separators an unparser leaves out, and which it adds (section 14.2.3). */

export interface Suppression {
  /** For the occurrences that are zero-length. */
  readonly policy: Separator["policy"] | undefined;
  /** It holds for required ones too. */
  readonly coversRequired: boolean;
  /** Separators stand in for the occurrences that maxOccurs leaves room for. */
  readonly isPadded: boolean;
}

function standardSuppression(
  { occurs }: ElementTerm,
  { separators, isLast }: Membership,
): Suppression {
  const policy =
    occurs.kind === "parsed"
      ? "anyEmpty"
      : occurs.kind === "implicit"
        ? separators?.policy
        : "never";
  const isPadded =
    occurs.kind === "implicit" &&
    occurs.max < Infinity &&
    (policy === "never" || (policy !== "anyEmpty" && !isLast));
  return { policy, coversRequired: false, isPadded };
}

function isKeptByDaffodil({ occurs, content }: ElementTerm): boolean {
  if (occurs.kind === "expression") return true;
  if (content.kind !== "complex" || occurs.kind === "parsed") return false;
  return occurs.max === 1 || (occurs.min > 0 && hasRequiredSeparator(content.type.group));
}

/** Daffodil goes by the policy of the sequence, whatever the kind of count. */
function daffodilSuppression(element: ElementTerm, membership: Membership): Suppression {
  const policy = membership.separators?.policy;
  const suppresses = policy === "anyEmpty" ? !isKeptByDaffodil(element) : membership.isTrailing;
  const isPadded =
    policy === "never"
      ? element.occurs.max < Infinity
      : standardSuppression(element, membership).isPadded;
  return { policy: suppresses ? policy : "never", coversRequired: true, isPadded };
}

export function suppressionOf(
  place: Place,
  element: ElementTerm,
  membership: Membership,
): Suppression {
  const likeDaffodil =
    place.plan.tunables.daffodilCompatibility && element.occurs.kind !== "stopValue";
  return (likeDaffodil ? daffodilSuppression : standardSuppression)(element, membership);
}

/** Whether a group's separator is left out when the group is zero-length (section 14.2.2.3). */
export function isSuppressible(group: GroupTerm, { policy }: Pick<Separator, "policy">): boolean {
  return policy !== "never" && canTrail(group);
}

export function isSuppressedByDaffodil(
  group: GroupTerm,
  { separators, isTrailing = false }: Membership,
): boolean {
  const { policy } = separators!;
  if (policy !== "anyEmpty") return policy !== "never" && isTrailing;
  return canBeZeroLength(group) && !hasRequiredSeparator(group);
}
