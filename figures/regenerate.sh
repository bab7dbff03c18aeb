#!/bin/sh
# Makes everything in this folder again. With `--from figures/results` it draws the saved results, and searches nothing.
set -e
cd "$(dirname "$0")/.."
case " $* " in
*" --from"*) ;;
*)
    adversary report --lower-bounds --out figures/results/whole-table.json "$@"
    adversary figure paper --out figures "$@"
    ;;
esac
adversary figure paper --out figures --from figures/results
adversary figure instance figures/results/instance-lof.json --out figures/instance-lof.png
adversary figure bounds figures/results/bounds.json --out figures/bounds.png
adversary figure landscape figures/results/landscape.json --out figures/landscape.png
