namespace Nrho.Onboard.Cli.Presentation;

/// <summary>Names the folder of a suggested command, which must neither be refused nor replace a result.</summary>
internal static class FreeFolder
{
    /// <summary>The first of stem-1, stem-2 and so on that is not there. The bare stem is left to the user.</summary>
    public static string Numbered(string stem) =>
        Enumerable.Range(1, int.MaxValue).Select(number => $"{stem}-{number}").First(path => !Path.Exists(path));

    public static string Named(string path) => Path.Exists(path) ? Numbered(path) : path;
}
