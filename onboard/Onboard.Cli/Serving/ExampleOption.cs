using System.CommandLine;
using System.CommandLine.Invocation;

namespace Nrho.Onboard.Cli.Serving;

/// <summary>--example, which gives docs/examples/drive_serve.py to a user who has the tool alone.</summary>
internal sealed class ExampleOption : Option<bool>
{
    public ExampleOption()
        : base("--example")
    {
        Description = "Print a Python program that drives serve, and do nothing else.";
        Arity = ArgumentArity.Zero;
        Action = new Print();
    }

    private sealed class Print : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            using StreamReader script = new(typeof(Print).Assembly.GetManifestResourceStream("drive_serve.py")!);
            parseResult.InvocationConfiguration.Output.Write(script.ReadToEnd());
            return 0;
        }
    }
}
