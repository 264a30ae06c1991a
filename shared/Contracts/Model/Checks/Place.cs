using System.Globalization;
using Nrho.Contracts.Packaging;
using Nrho.Numerics;

namespace Nrho.Contracts.Model.Checks;

/// <summary>A part of a flight section, by its path in a package. It refuses what makes no sense there.</summary>
internal readonly record struct Place(string Path)
{
    public Place this[string key] => new($"{Path}.{key}");

    public Place this[int index] => new($"{Path}[{index}]");

    public PackageRefusedException Refuse(PackageFault fault, string predicate) => new(fault, $"{Path} {predicate}.");

    /// <summary>Refuses as out of range unless something holds.</summary>
    public void Demand(bool holds, string predicate)
    {
        if (!holds)
        {
            throw Refuse(PackageFault.OutOfRange, predicate);
        }
    }

    /// <summary>A value that is not stated is within any limits.</summary>
    public void Within(double? value, Interval limits)
    {
        if (value is double real && !limits.Contains(real))
        {
            throw Refuse(
                PackageFault.OutOfRange, string.Create(CultureInfo.InvariantCulture, $"is {real}, outside {limits}"));
        }
    }

    public void Within(Vec3 vector, Interval limits)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            this[axis].Within(vector[axis], limits);
        }
    }

    /// <summary>A thruster's bound may also be zero, on some axes but not all.</summary>
    public void Bound(Vec3 bound, Interval limits)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            this[axis].Within(bound[axis] == 0 ? null : bound[axis], limits);
        }

        Demand(bound.MaxAbs > 0, "is zero on every axis");
    }

    public void Finite(ReadOnlySpan<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                throw Refuse(PackageFault.NotFinite, $"has {values[i]} as its value {i}");
            }
        }
    }

    public void Rising(ReadOnlySpan<double> times)
    {
        for (int i = 1; i < times.Length; i++)
        {
            if (!(times[i] > times[i - 1]))
            {
                throw Refuse(PackageFault.OutOfRange, $"must rise, and does not at its value {i}");
            }
        }
    }
}
