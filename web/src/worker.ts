// Runs the library. The first message is its compiled module, and each later one a request.

import { ask, initSync } from "../generated/arden_wasm.js";

self.onmessage = ({ data }: MessageEvent<WebAssembly.Module | string>): void => {
  if (typeof data === "string") {
    self.postMessage(ask(data));
  } else {
    initSync({ module: data });
  }
};
