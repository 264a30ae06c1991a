using NUnit.Framework.Constraints;

namespace Nrho.TestSupport;

/// <summary>
/// What <c>Is</c> means in these tests. NUnit takes NaN for less than any number, so with its own an error that is not
/// a number meets every tolerance. After <c>All</c>, <c>And</c> or <c>Has</c> it still does: use InRange there.
/// </summary>
public abstract class StrictIs : NUnit.Framework.Is
{
    public static new Constraint LessThan(object expected) => new Number(new LessThanConstraint(expected));

    public static new Constraint LessThanOrEqualTo(object expected) =>
        new Number(new LessThanOrEqualConstraint(expected));

    public static new Constraint AtMost(object expected) => LessThanOrEqualTo(expected);

    private sealed class Number(Constraint bound) : Constraint
    {
        public override string Description => bound.Description;

        public override ConstraintResult ApplyTo<TActual>(TActual actual) =>
            actual is double.NaN ? new(this, actual, isSuccess: false) : bound.ApplyTo(actual);
    }
}
