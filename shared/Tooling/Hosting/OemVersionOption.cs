using System.CommandLine;
using Nrho.Contracts;

namespace Nrho.Tooling.Hosting;

/// <summary>--oem-version, for every command that writes an OEM.</summary>
public sealed class OemVersionOption : Option<string>
{
    public OemVersionOption()
        : base("--oem-version")
    {
        Description = "1 writes the OEM as GMAT reads it: version 1.0, EME2000 and Lagrange. [default: 2]";
        HelpName = "1|2";
        Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: not ("1" or "1.0" or "2" or "2.0") } token])
            {
                result.AddError($"{Name} {token.Value}: there is no such choice. Write 1 or 2.");
            }
        });
    }

    public int Of(Invocation invocation) => invocation.Get(this) is ['1', ..] ? 1 : 2;

    /// <summary>Refuses the option in a call that writes no OEM. <paramref name="needed"/> is what it lacks.</summary>
    public void DemandUse(Invocation invocation, bool writesOem, string needed)
    {
        if (!writesOem && invocation.Get(this) is not null)
        {
            throw new InputException($"{Name}: this call writes no OEM, for that needs {needed}.");
        }
    }
}
