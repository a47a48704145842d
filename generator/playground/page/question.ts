import { byId } from "./elements.js";

interface Question {
  readonly text: string;
  /** The label of the button that says yes. */
  readonly verb: string;
  /** Makes it a question for a name. */
  readonly suggestion?: string;
  /** Why a name will not do. */
  objection?(answer: string): string | undefined;
}

/** Asks in a dialog. Undefined is no, and a yes without a name is "". */
export function ask({ text, verb, suggestion, objection }: Question): Promise<string | undefined> {
  const dialog = byId<HTMLDialogElement>("question");
  const input = byId<HTMLInputElement>("answer");
  const wantsName = suggestion !== undefined;
  byId("question-text").textContent = text;
  byId("yes").textContent = verb;
  byId("no").onclick = () => dialog.close();
  Object.assign(input, { hidden: !wantsName, value: suggestion ?? "" });
  const judge = () => {
    const answer = input.value.trim();
    const problem = answer === "" ? "Give a name." : objection?.(answer);
    input.setCustomValidity((wantsName && problem) || "");
  };
  input.oninput = judge;
  judge();
  dialog.returnValue = "";
  dialog.showModal();
  if (wantsName) input.setSelectionRange(0, suggestion.search(/\.|$/));
  else byId("no").focus();
  return new Promise((resolve) => {
    dialog.onclose = () => resolve(dialog.returnValue === "yes" ? input.value.trim() : undefined);
  });
}
