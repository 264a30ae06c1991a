using System.CommandLine;
using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using Nrho.Tooling.Hosting;

namespace Nrho.TestSupport;

/// <summary>One of the two tools, run as a process. The test project must reference its Cli project.</summary>
public sealed class Tool
{
    private readonly string _name;

    private Tool(string name) => _name = name;

    public static Tool Ground { get; } = new("nrho-ground");

    public static Tool Onboard { get; } = new("nrho-onboard");

    /// <summary>Runs commands in this process, which is far quicker. The test must be [NonParallelizable].</summary>
    public static ToolResult RunInProcess(IEnumerable<Command> commands, params string[] arguments)
    {
        TextWriter usualError = Console.Error;
        using var output = new MemoryStream();
        using var error = new StringWriter();
        Console.SetError(error);
        try
        {
            int exitCode = ToolHost.Run("", arguments, commands, output);
            return new(exitCode, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
        }
        finally
        {
            Console.SetError(usualError);
        }
    }

    public ToolResult Run(params string[] arguments) => RunWithInput("", arguments);

    public ToolResult RunWithInput(string standardInput, params string[] arguments)
    {
        using Process process = Start(arguments);
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        process.StandardInput.Write(standardInput);
        process.StandardInput.Close();
        return new(process.AwaitExitCode(), output.Result, error.Result);
    }

    /// <summary>Starts the tool with its three streams redirected, for a test that talks to it or kills it.</summary>
    public Process Start(params string[] arguments)
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        return Process.Start(
            new ProcessStartInfo(host, [Path.Combine(AppContext.BaseDirectory, _name + ".dll"), .. arguments])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
    }
}

/// <summary>What a tool printed, and how it ended.</summary>
public sealed record ToolResult(int ExitCode, string Output, string Error)
{
    public JsonNode Json => JsonNode.Parse(Output)!;
}
