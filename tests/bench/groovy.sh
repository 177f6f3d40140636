# shellcheck shell=bash
# The baseline of the engine's own benchmarks. Nextflow must do at least this much to start.

use_groovy() { install_packages groovy default-jre-headless; }

start_groovy() { groovy -e 'println 1'; }
