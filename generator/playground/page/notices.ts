import { byId } from "./elements.js";
import { Cancelled } from "./thread.js";

/* What came of something that the user did. The state of the parse has its own place. */

const showMilliseconds = 6000;
let timer: ReturnType<typeof setTimeout> | undefined;

export function dismissNotice(): void {
  byId("notice").hidden = true;
}

/** Bad news stays until it is dismissed or replaced. */
export function tell(text: string, tone: "good" | "bad" = "good"): void {
  clearTimeout(timer);
  byId("notice-text").textContent = text;
  Object.assign(byId("notice"), { className: tone, hidden: false });
  if (tone === "good") timer = setTimeout(dismissNotice, showMilliseconds);
}

/** Does what the user asked for, and tells why if it cannot be done. */
export async function attempt(work: () => unknown): Promise<void> {
  dismissNotice();
  try {
    await work();
  } catch (error) {
    if (!(error instanceof Cancelled)) tell((error as Error).message, "bad");
  }
}

export function onClick(id: string, work: () => unknown): void {
  byId(id).addEventListener("click", () => void attempt(work));
}
