// Starts `arden lsp`, which does all the work.

import { type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const command = workspace.getConfiguration("arden").get("path", "arden");
  // A file in any of these formats can be imported.
  const fileEvents = workspace.createFileSystemWatcher("**/*.{dfa,jff,dot,gv,csv,tsv,mmd,tex,json,py,md,txt}");
  context.subscriptions.push(fileEvents);
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "arden" }));
  client = new LanguageClient("arden", "Arden", { command, args: ["lsp"] }, { documentSelector, synchronize: { fileEvents } });
  try {
    await client.start();
  } catch {
    client = undefined;
    void window.showErrorMessage(`"${command}" could not be started. Install Arden, or give its place in arden.path.`);
  }
}

export async function deactivate(): Promise<void> {
  await client?.stop();
}
