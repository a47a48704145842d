import type { CalendarFormat } from "../../../../runtime-min/calendars/calendar-format.js";
import type { StandardNumberFormat } from "../../../../runtime-min/numbers/standard-format.js";
import { lazy } from "../../../terms/memo.js";
import type { Codec, Direction } from "../../../terms/term.js";
import type { Facts } from "../facts.js";
import { canFailOnText, mannerOf, type Manner } from "./backtracking.js";
import { calendarRecipe } from "./calendars.js";
import { numberRecipe } from "./numbers.js";
import { hasScopedDelimiters, needsGeneralText } from "./plain-text.js";
import type { Recipe } from "./recipe.js";

/** Which parts of the runtime a schema's properties can reach. A module imports no others. */
export interface FormatPlan {
  /** Undefined is the whole codec. */
  recipe(codec: Codec, direction: Direction): Recipe | undefined;
  /** See plain-text.ts. It holds for all of a schema or for none, so that a module has one kind. */
  hasPlainText(): boolean;
  /** Whether a separator or a terminator can be in scope. */
  hasDelimiters(): boolean;
  manner(): Manner;
  /** Whether no failure can be about text, a delimiter or a choice. */
  isBinary(): boolean;
}

export const generalFormats: FormatPlan = {
  recipe: () => undefined,
  hasPlainText: () => false,
  hasDelimiters: () => true,
  manner: () => "backtracking",
  isBinary: () => false,
};

function recipeOf({ factory, format, settings }: Codec, direction: Direction): Recipe | undefined {
  switch (factory) {
    case "standardNumberCodec":
      return numberRecipe(format as StandardNumberFormat, settings, direction);
    case "patternCalendarCodec":
    case "wordedCalendarCodec":
      return calendarRecipe(format as CalendarFormat, settings[0], direction);
    default:
      return undefined;
  }
}

export function planFormats({ document: { root }, tunables }: Facts): FormatPlan {
  return {
    recipe: recipeOf,
    hasPlainText: lazy(() => !tunables.daffodilCompatibility && !needsGeneralText(root)),
    hasDelimiters: () => hasScopedDelimiters(root),
    manner: lazy(() => mannerOf(root)),
    isBinary: () => !canFailOnText(root),
  };
}
