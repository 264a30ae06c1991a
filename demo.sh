#!/usr/bin/env bash
# Builds both tools, flies the paper's impulsive case with all three controllers, and ends in the report of a docking.
set -euo pipefail
cd "$(dirname "$0")"

for project in ground/Ground.Cli onboard/Onboard.Cli; do
    dotnet build "$project" --configuration Release --verbosity quiet --nologo
done

run() {
    local project=ground/Ground.Cli
    [[ $1 == nrho-ground ]] || project=onboard/Onboard.Cli
    printf '\n$ %s\n' "$*"
    dotnet "$project/bin/Release/net10.0/$1.dll" "${@:2}"
}

out=out/demo
rm -rf "$out"
run nrho-ground build products/scenarios/paper-impulsive.toml -o "$out/paper-impulsive.uplink"
run nrho-ground verify "$out/paper-impulsive.uplink"
run nrho-onboard replay "$out/paper-impulsive.uplink" --out "$out/replay"
run nrho-onboard campaign "$out/paper-impulsive.uplink" --runs 1000 --controller nominal,robust,guarded \
    --out "$out/campaign"

run nrho-ground build products/scenarios/gateway-docking.toml -o "$out/gateway-docking.uplink"
run nrho-onboard replay "$out/gateway-docking.uplink" --out "$out/docking-replay"
run nrho-onboard campaign "$out/gateway-docking.uplink" --runs 200 --require-success 0.99 --out "$out/docking"

printf '\nThe three controllers are compared in %s.\n' "$out/campaign/report.html"
printf 'Open %s in a browser for the docking.\n' "$out/docking/report.html"
