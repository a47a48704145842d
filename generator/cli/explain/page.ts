import { createHash } from "node:crypto";
import { readAsset } from "../../api/assets.js";
import { escapeControls } from "../../diagnostics/escape-controls.js";
import type { Explanation } from "../../explain/steps.js";
import { pageModelOf } from "./page-model.js";

function hashOf(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

/**
 * One page that needs no other file. Data and schema reach it only as JSON without a "<", which
 * the script makes text nodes of, and the policy lets nothing but that script run or load.
 */
export function formatPage(explanation: Explanation, title: string): string {
  const json = JSON.stringify(pageModelOf(explanation, title));
  const model = escapeControls(json).replaceAll("<", "\\u003c");
  const [script, style] = [readAsset("explain.js"), readAsset("explain.css")];
  const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}`;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>dfdlc explain</title>
<style>${style}</style>
<header><h1 id="title"></h1><div id="status"></div></header>
<main><section id="tree"></section><section id="bytes"></section><section id="schema"></section></main>
<footer id="detail"></footer>
<script id="model" type="application/json">${model}</script>
<script>${script}</script>
</html>
`;
}
