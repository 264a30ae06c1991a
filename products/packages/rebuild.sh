#!/usr/bin/env bash
# Builds the example packages of the current format version with the nrho-ground of this source tree.
# Once a version is released, its folder shows that old packages still fly: a new version gets a new folder.
set -euo pipefail
cd "$(dirname "$0")"

out=v2
dotnet build ../../ground/Ground.Cli --configuration Release --verbosity quiet --nologo
ground() { dotnet ../../ground/Ground.Cli/bin/Release/net10.0/nrho-ground.dll "$@" >/dev/null; }

for name in gateway-docking gateway-flyaround; do
    ground build "../scenarios/$name.toml" -o "$out/$name.uplink"
done
ground build ../scenarios/paper-hybrid.toml -o "$out/full.uplink" --stacks full \
    --set name=full --set window.steps=10 --set window.duration_s=21600 --set electric.bound_samples=100 \
    --set environment.frame=inertial --set electric.scale_sigma=0.01 --set disturbance.acceleration_sigma_mps2=1e-8

# The key signs this one package and is thrown away, so nobody has reason to trust it.
keys=$(mktemp -d)
trap 'rm -r "$keys"' EXIT
ground keygen -o "$keys/signed"
ground build ../scenarios/gateway-flyaround.toml -o "$out/signed.uplink" \
    --set name=signed --set leg.around.steps=10 --sign "$keys/signed.key"
cp "$keys/signed.pub" "$out/signed.pub"

ground verify "$out" --deep
echo "Rebuilt and verified products/packages/$out."
