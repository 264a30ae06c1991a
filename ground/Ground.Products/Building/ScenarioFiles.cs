using Nrho.Contracts;
using Nrho.Contracts.Model;
using Nrho.Ground.Astro.Files;
using Nrho.Ground.Astro.Spk;
using Nrho.Ground.Products.Scenarios;

namespace Nrho.Ground.Products.Building;

/// <summary>The files that a build reads. A meta-kernel stands for the SPK files that it lists.</summary>
internal sealed class ScenarioFiles
{
    private const string Download = "Download de440s.bsp (31 MiB, for 1849 to 2150) from "
        + "https://naif.jpl.nasa.gov/pub/naif/generic_kernels/spk/planets/de440s.bsp and put it there, "
        + "or name another with --set environment.kernel=PATH.";

    // Given is the path from the scenario's folder, and Path the one from the working folder.
    private readonly List<(ScenarioKey Key, string Given, string Path)> _files = [];

    /// <exception cref="InputException">A file is missing, or a meta-kernel is wrong.</exception>
    public ScenarioFiles(Scenario scenario)
    {
        foreach (ScenarioKey<string[]> key in Keys.Files.Where(scenario.Has))
        {
            foreach (string given in scenario.Get(key))
            {
                string path = scenario.PathOf(given);
                if (!Path.Exists(path))
                {
                    throw scenario.Refuse(key, $"there is no such file as {path}. "
                        + (key == Keys.Kernel ? Download : "Check the path.")
                        + " A relative path starts from the scenario's folder, in --set too.");
                }

                _files.AddRange(MetaKernel.Expand(path).Select(file => ((ScenarioKey)key, Recorded(file), file)));

                string Recorded(string file) =>
                    file == path ? given : Path.GetRelativePath(scenario.PathOf("."), file).Replace('\\', '/');
            }
        }
    }

    public IReadOnlyList<string> Kernels =>
        [.. _files.Where(file => file.Key == Keys.Kernel).Select(file => file.Path)];

    public IReadOnlyList<string> Targets =>
        [.. _files.Where(file => file.Key != Keys.Kernel).Select(file => file.Path)];

    public IReadOnlyList<SourceFile> Sources => field ??=
        [.. _files.Select(file => new SourceFile(file.Key.ShortName, file.Given, InputFile.Sha256(file.Path)))];
}
