// The texts to start from. They are the project's own examples, which its tests run.

import containsAba from "../../examples/contains-aba.dfa?raw";
import evenA from "../../examples/even-a.dfa?raw";
import laws from "../../examples/laws.dfa?raw";
import lookAhead from "../../examples/look-ahead.dfa?raw";
import slip from "../../examples/slip.dfa?raw";
import table from "../../examples/table.dfa?raw";
import threeStates from "../../examples/three-states.dfa?raw";
import type { Subject } from "./protocol";

const textbook = (text: string): Subject => ({ text, dialect: "textbook" });

export const FIRST_TEXT: string = threeStates;

export const EXAMPLES: Record<string, Subject> = {
  "A DFA with three states": textbook(threeStates),
  "Words that contain aba": textbook(containsAba),
  "A system of equations": textbook(evenA),
  "A transition table": textbook(table),
  "Working with a wrong step": textbook(slip),
  "Laws to check": textbook(laws),
  "A regex with look-ahead": { text: lookAhead, dialect: "go" },
};
