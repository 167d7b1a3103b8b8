// A worker that does one job at a time. A new job ends the one before, even in the middle of a request.

import address from "../generated/arden_wasm_bg.wasm?url";
import type { Questions, Reply, Subject } from "./protocol";
// Its code is in the page's own, so starting it again needs no network.
import LibraryWorker from "./worker?worker&inline";

async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${response.status} ${response.statusText}`);
  // Not every static host gives the type that streaming needs.
  return response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

export const library: Promise<WebAssembly.Module> = compile();

export type Ask = <Kind extends keyof Questions>(
  kind: Kind,
  question: Questions[Kind][0],
) => Promise<Reply<Questions[Kind][1]>>;

export class Lane {
  private worker: Worker | null = null;
  private isBusy = false;
  private job = 0;

  /** Ends the job in hand. Its requests are never answered, so nothing stale is shown. */
  cancel(): void {
    this.job += 1;
    if (this.isBusy) this.discard();
  }

  /** Starts a job, which makes its requests one after another. */
  start(subject: Subject): Ask {
    this.cancel();
    const job = this.job;
    return async (kind, question) => {
      const module = await library;
      return new Promise((resolve) => {
        if (job !== this.job) return;
        const worker = this.worker ?? this.spawn(module);
        this.isBusy = true;
        worker.onmessage = ({ data }: MessageEvent<string>) => {
          this.isBusy = false;
          resolve(JSON.parse(data) as Reply<never>);
        };
        worker.onerror = (event) => {
          event.preventDefault();
          this.discard();
          resolve({ refusal: "the work stopped, probably for want of memory" });
        };
        worker.postMessage(JSON.stringify({ ...subject, ...question, kind }, wellFormed));
      });
    };
  }

  private spawn(module: WebAssembly.Module): Worker {
    this.worker = new LibraryWorker();
    this.worker.postMessage(module);
    return this.worker;
  }

  private discard(): void {
    if (this.worker) {
      this.worker.onmessage = this.worker.onerror = null;
      this.worker.terminate();
    }
    this.worker = null;
    this.isBusy = false;
  }
}

/** Half of a surrogate pair has no UTF-8. Its stand-in has the same length, so offsets hold. */
export function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value;
}
