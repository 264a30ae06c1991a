using Nrho.Contracts.Packaging.Codec;
using Nrho.Contracts.Packaging.Validation;

namespace Nrho.Contracts.Packaging.Comparison;

/// <summary>An array of matrices, compared one index of its first dimension at a time.</summary>
/// <param name="array">The array.</param>
/// <param name="scale">Null where a row may be zero, and so is set against the largest entry of both arrays.</param>
internal sealed class BlocksField(Node array, BlockScale? scale) : Field
{
    private readonly long[] _shape = [.. array["shape"].Items.Select(size => size.Integer)];
    private readonly ReadOnlyMemory<byte> _data = array["data"].Bytes;

    public override string Description => string.Join('×', _shape);

    public override bool IsSameAs(Field other) => other is BlocksField blocks
        && _shape.SequenceEqual(blocks._shape)
        && _data.Span.SequenceEqual(blocks._data.Span);

    public override (double? Relative, string? Extent) Measure(Field other)
    {
        if (other is not BlocksField blocks || !_shape.SequenceEqual(blocks._shape))
        {
            return (null, $"the shape {Description} becomes {other.Description}");
        }

        int count = (int)_shape[0], length = _data.Length / count, changed = 0;
        double[] mine = new double[length / sizeof(double)], theirs = new double[mine.Length];
        double largest = scale is null ? Math.Max(Largest(), blocks.Largest()) : 0;
        (double Gap, int Index) worst = default;
        for (int i = 0; i < count; i++)
        {
            RealArray.Load(_data.Span.Slice(i * length, length), mine);
            RealArray.Load(blocks._data.Span.Slice(i * length, length), theirs);
            double gap = scale?.Gap(theirs, mine) ?? mine.Zip(theirs, (a, b) => Math.Abs(a - b)).Max() / largest;
            changed += gap > 0 ? 1 : 0;
            worst = gap > worst.Gap ? (gap, i) : worst;
        }

        return (worst.Gap, FormattableString.Invariant(
            $"{changed} of {count} differ, by up to {worst.Gap:G3} of the largest entry, at [{worst.Index}]"));
    }

    private double Largest() => RealArray.Decode(array, [.. _shape.Select(size => (int)size)]).Max(Math.Abs);
}
