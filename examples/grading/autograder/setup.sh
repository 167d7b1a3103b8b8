#!/usr/bin/env bash
# Gradescope runs this once, to build its image. The uploaded zip holds this file, run_autograder, the folder sheet/,
# and either a Linux build of the program as `arden`, or Arden's source as the folder arden-source/.
set -euo pipefail
cd "${AUTOGRADER:-/autograder}/source"

if [ ! -f arden ]; then
  if ! command -v cargo >/dev/null; then
    apt-get update
    apt-get install -y build-essential curl
    curl --proto '=https' -sSf https://sh.rustup.rs | sh -s -- -y --profile minimal
    PATH="$HOME/.cargo/bin:$PATH"
  fi
  cargo install --locked --path arden-source --root build
  mv build/bin/arden arden
fi
# A zip does not keep this.
chmod +x arden
# An error in the sheet should fail the build, and not a student's upload.
./arden grade sheet sheet --format gradescope >/dev/null 2>setup.log || { cat setup.log >&2; exit 1; }
