using NUnit.Framework;

namespace Nrho.TestSupport;

/// <summary>Where the tests find their inputs.</summary>
public static class Folders
{
    public static string Repository { get; } = FindRepository();

    /// <summary>A file of values from the independent implementation.</summary>
    public static string Reference(string file) => Path.Combine(Repository, "tests", "TestSupport", "Reference", file);

    /// <summary>An example scenario, one that comes with the reference values, or one of the tests' own.</summary>
    public static string Scenario(string name) => new[]
    {
        Path.Combine(Repository, "products", "scenarios", name + ".toml"),
        Reference(name + ".toml"),
    }.FirstOrDefault(File.Exists, Path.Combine(Repository, "tests", "TestSupport", name + ".toml"));

    /// <summary>A path below NRHO_REFERENCE_DATA. Without that variable, the calling test is skipped.</summary>
    public static string PublicData(string relativePath)
    {
        string? root = Environment.GetEnvironmentVariable("NRHO_REFERENCE_DATA");
        if (string.IsNullOrEmpty(root))
        {
            Assert.Ignore("NRHO_REFERENCE_DATA does not name the folder of public data.");
        }

        return Path.Combine(root, relativePath);
    }

    private static string FindRepository()
    {
        DirectoryInfo? folder = new(AppContext.BaseDirectory);
        while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "GroundOnboard.sln")))
        {
            folder = folder.Parent;
        }

        return folder?.FullName ?? throw new DirectoryNotFoundException("The tests run from within the repository.");
    }
}
