using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using Nrho.Contracts;
using Nrho.Contracts.Packaging;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace Nrho.Tooling.Hosting;

/// <summary>Parses a command line, runs the command, and turns every failure into a message and a code.</summary>
public static class ToolHost
{
    /// <summary>The version that both tools share.</summary>
    public static string Version => typeof(ToolHost).Assembly.GetName().Version!.ToString(3);

    /// <summary>The whole of a tool's main method.</summary>
    /// <param name="description">The first line of the tool's help.</param>
    /// <param name="args">The command line.</param>
    /// <param name="commands">Each is a <see cref="ToolCommand"/>, or a plain command that groups some.</param>
    /// <param name="standardOutput">Takes the place of the process's own, and is closed at the end.</param>
    public static int Run(
        string description, string[] args, IEnumerable<Command> commands, Stream? standardOutput = null)
    {
        var common = new CommonOptions();
        ParseResult parsed = Root(description, common, commands)
            .Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            // UTF-8 whatever the locale, and buffered, unlike Console.Out.
            using var output = new StreamWriter(standardOutput ?? Console.OpenStandardOutput()) { NewLine = "\n" };
            parsed.InvocationConfiguration.Output = output;
            return parsed switch
            {
                { Action: null or ParseErrorAction } when Faults(parsed) is [_, ..] faults =>
                    (int)RefuseCall(parsed, faults),
                { Action: null, CommandResult.Command: ToolCommand command } => (int)Execute(command, parsed, common),
                _ => parsed.Invoke(),
            };
        }
        catch (Exception e) when (e is InputException or IOException)
        {
            // The log file or standard output itself is at fault.
            using Logger log = ToolLog.Create(LogEventLevel.Error, filePath: null);
            return (int)Explain(e, log);
        }
    }

    private static RootCommand Root(string description, CommonOptions common, IEnumerable<Command> commands)
    {
        var root = new RootCommand(description);
        foreach (Option option in common.All)
        {
            root.Add(option);
        }

        foreach (Command command in commands)
        {
            root.Add(command);
        }

        HelpOption help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((SynchronousCommandLineAction)help.Action!);
        return root;
    }

    // The parser takes a misspelt option for a file's name, and then blames some other word, or none.
    private static string[] Faults(ParseResult parsed)
    {
        string[] unknownOptions =
        [
            .. parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
                .Where(token => token is { Type: TokenType.Argument, Value: ['-', '-', ..] })
                .Select(token => $"Unknown option '{token.Value}'."),
        ];
        return unknownOptions.Length > 0 ? unknownOptions : [.. parsed.Errors.Select(error => error.Message)];
    }

    private static ExitCode RefuseCall(ParseResult parsed, string[] faults)
    {
        var words = new List<string>();
        for (Command? command = parsed.CommandResult.Command; command is not null;)
        {
            words.Insert(0, command.Name);
            command = command.Parents.OfType<Command>().FirstOrDefault();
        }

        using Logger log = ToolLog.Create(LogEventLevel.Information, filePath: null);
        foreach (string message in faults.Distinct())
        {
            log.Error("{Message}", message);
        }

        log.Information("See: {Command} --help", string.Join(' ', words));
        return ExitCode.WrongInput;
    }

    private static ExitCode Execute(ToolCommand command, ParseResult parsed, CommonOptions common)
    {
        LogEventLevel leastShown = parsed.GetValue(common.Quiet) ? LogEventLevel.Error
            : parsed.GetValue(common.Verbose) ? LogEventLevel.Debug
            : LogEventLevel.Information;
        using Logger log = ToolLog.Create(leastShown, parsed.GetValue(common.LogFile));
        log.Debug("Running {Arguments}", string.Join(' ', parsed.Tokens.Select(token => token.Value)));
        ExitCode exitCode;
        try
        {
            exitCode = command.Run(new Invocation(parsed, common, log));
        }
        catch (Exception e)
        {
            exitCode = Explain(e, log);
        }

        log.Debug("Ended with exit code {ExitCode}", (int)exitCode);
        return exitCode;
    }

    private static ExitCode Explain(Exception failure, ILogger log)
    {
        switch (failure)
        {
            case AggregateException { InnerException: { } first }:
                return Explain(first, log);
            case PackageRefusedException:
                log.Error("{Message}", failure.Message);
                return ExitCode.CheckFailed;
            case InputException:
                log.Error("{Message}", failure.Message);
                return ExitCode.WrongInput;
            case IOException or UnauthorizedAccessException:
                log.Error("{Message}. Check the path, its permissions and free space.", failure.Message.TrimEnd('.'));
                return ExitCode.WrongInput;
            case OutOfMemoryException or { InnerException: OutOfMemoryException }:
                log.Error("There is not enough memory. Free some, raise this job's limit, or ask for less at once.");
                return ExitCode.WrongInput;
            default:
                // Only the log file gets the stack trace.
                log.Fatal(
                    failure,
                    "A fault in this tool: {Message} Please report it, with the file that --log-file writes.",
                    failure.Message);
                return ExitCode.InternalFault;
        }
    }
}
