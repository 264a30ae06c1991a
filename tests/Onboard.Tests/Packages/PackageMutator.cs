using System.Runtime.InteropServices;
using System.Text;
using Nrho.Contracts.Model;
using Nrho.TestSupport;

namespace Nrho.Onboard.Tests.Packages;

/// <summary>Makes changed copies of a package, each with a good digest so that it reaches the parser.</summary>
internal sealed class PackageMutator
{
    /// <summary>
    /// The ends of every limit, where accepted packages are at their most extreme, and values beyond.
    /// </summary>
    private static readonly double[] Reals =
    [
        .. typeof(Limits).GetProperties().Select(limit => (Interval)limit.GetValue(null)!)
            .SelectMany(limit => new[] { limit.Min, limit.Max }).Distinct().Order(),
        1 - 1e-6, double.Epsilon, 1e-160, 1e160, double.MaxValue, double.NaN, double.PositiveInfinity,
    ];

    private static readonly object?[] Others =
    [
        null, true, "", "lvlh-inertial", "sun", "hold", "end_speed",
        -1, 0, 1, 2, 400, 20_000, int.MaxValue, long.MinValue, ulong.MaxValue, 0.5f,
    ];

    private static readonly string[] Headers =
        ["dd7fffffff", "df80000000", "c6ffffffff", "db7fffffff", "dcffff", "c1", "d4", "c9", "90", "80", "cb7ff8"];

    private readonly byte[] _package;
    private readonly PackageEdit _plain;
    private readonly string[] _paths, _settings, _arrays;

    public PackageMutator(byte[] package)
    {
        (_package, _plain) = (package, new(package));
        _paths = [.. _plain.Paths.Where(path => path.Contains('.', StringComparison.Ordinal))];
        _settings = [.. _paths.Where(path => _plain[path] is double)];
        _arrays = [.. _paths.Where(path => _plain[path] is byte[])];
    }

    public byte[] Mutate(Random random) => random.Next(10) switch
    {
        < 4 => ChangeBytes(random),
        < 6 => ChangeField(random),
        < 7 => ChangeArray(random),
        _ => ChangeSettings(random),
    };

    private static T Pick<T>(Random random, T[] choices) => choices[random.Next(choices.Length)];

    private static double Near(Random random, double value) => random.Next(3) switch
    {
        0 => Pick(random, Reals),
        1 => value * Math.Pow(10, random.Next(-12, 7)),
        _ => value * (1 + (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-12, 1))),
    };

    private byte[] ChangeBytes(Random random)
    {
        List<byte> body = [.. _package.AsSpan(..^PackageEdit.SealLength)];
        for (int count = random.Next(1, 4); count > 0; count--)
        {
            // Most bytes are matrices, so half the changes aim at a value's header, which follows its key.
            int at = random.Next(body.Count);
            int key =
                CollectionsMarshal.AsSpan(body).IndexOf(Encoding.ASCII.GetBytes(Pick(random, _paths).Split('.')[^1]));
            at = random.Next(2) == 0 ? at : Math.Clamp(key + random.Next(-1, 24), 0, body.Count - 1);
            int length = Math.Min(random.Next(1, 10), body.Count - at);
            switch (random.Next(5))
            {
                case 0:
                    body[at] ^= (byte)(1 << random.Next(8));
                    break;
                case 1:
                    body[at] = (byte)random.Next(256);
                    break;
                case 2:
                    body.RemoveRange(at, length);
                    break;
                case 3:
                    body.InsertRange(random.Next(body.Count), body.GetRange(at, length));
                    break;
                default:
                    body.InsertRange(at, Convert.FromHexString(Pick(random, Headers)));
                    break;
            }
        }

        return PackageEdit.Seal(CollectionsMarshal.AsSpan(body));
    }

    private byte[] ChangeField(Random random)
    {
        object? value = random.Next(2) == 0 ? Pick(random, Others) : _plain[Pick(random, _paths)];
        return new PackageEdit(_package).Set(Pick(random, _paths), value).ToBytes();
    }

    private byte[] ChangeArray(Random random)
    {
        PackageEdit edit = new(_package);
        Span<double> values = edit.Reals(Pick(random, _arrays)[..^".data".Length]);
        int at = random.Next(values.Length);
        values[at] = Near(random, values[at]);
        return edit.ToBytes();
    }

    private byte[] ChangeSettings(Random random)
    {
        PackageEdit edit = new(_package);
        for (int count = random.Next(1, 6); count > 0; count--)
        {
            string path = Pick(random, _settings);
            edit[path] = Near(random, (double)edit[path]!);
        }

        return edit.ToBytes();
    }
}
